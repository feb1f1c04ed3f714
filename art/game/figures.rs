//! Whoever walks, and whatever is picked up.

use veilfx::Lamp;

use super::place::Thing;
use super::sprite::Sprite;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Facing {
    Down,
    Up,
    Right,
    Left,
}

impl Facing {
    pub fn of([across, down]: [f32; 2]) -> Self {
        match (across.abs() >= 0.9 * down.abs(), across > 0.0, down > 0.0) {
            (true, true, _) => Self::Right,
            (true, false, _) => Self::Left,
            (false, _, true) => Self::Down,
            (false, _, false) => Self::Up,
        }
    }
}

const PALETTE: &[(char, u32)] = &[
    ('o', 0x2a1c2e),
    ('r', 0xe0483c),
    ('d', 0xa02c3c),
    ('p', 0xff8060),
    ('s', 0xffd4a8),
    ('h', 0x7a4428),
    ('w', 0xf4ecd8),
    ('b', 0x5a3a30),
    ('y', 0xe8b040),
    ('i', 0x9ca4bc),
    ('l', 0xd8e0f0),
    ('n', 0x565c7c),
    ('v', 0x6048a8),
    ('g', 0x3c8848),
    ('e', 0x88a0c0),
    ('Y', 0xffd860),
    ('O', 0xd08828),
    ('W', 0xfffcf0),
    ('C', 0x90e8ff),
    ('B', 0x4890e0),
];

#[rustfmt::skip]
const HERO: [[&str; 15]; 3] = [
    [
        ".....oooo.....",
        "....opprro....",
        "...opprrrro...",
        "..oprrrrrrdo..",
        "..orrhhhhrdo..",
        "..orhsshshdo..",
        "..orsossosdo..",
        "..odssssssdo..",
        "...oddyyddo...",
        "..orrdwwdrdo..",
        ".orprdwwdrrdo.",
        ".osrrdbbdrdso.",
        "..orrdwwdrdo..",
        "..odrdwwdddo..",
        "...oooooooo...",
    ],
    [
        ".....oooo.....",
        "....opprro....",
        "...opprrrro...",
        "..oprrrrrrdo..",
        "..oprrrrrrdo..",
        "..orrrrrrddo..",
        "..odrrrrdddo..",
        "...oddrdddo...",
        "...orddddro...",
        "..orprrrrrdo..",
        ".orprrrrrrddo.",
        ".osrrrdrrrdso.",
        "..orrrdrrddo..",
        "..odrddrdddo..",
        "...oooooooo...",
    ],
    [
        "....oooo......",
        "..oopprroo....",
        ".odpprrrrro...",
        "..orrrrrrrro..",
        "..orrrrhhhho..",
        "..odrrhsssho..",
        "..odrrhssoso..",
        "...oddrsssso..",
        "....odddyoo...",
        "...orprrdwo...",
        "..orprrrdwo...",
        "..orrrrssbo...",
        ".orrrdrrdwo...",
        ".oddrddrdwo...",
        "..oooooooo....",
    ],
];

#[rustfmt::skip]
const SENTRY: [&str; 20] = [
    "...ovvo.....l.",
    "..ovvvvo...oll",
    ".ovoolloo..oil",
    ".oolllliio..b.",
    "..ollliiino.b.",
    "..oliiiiino.b.",
    "..oiiooCoCo.b.",
    "..oniiioino.b.",
    "...onnnnno..b.",
    ".oolliivioo.b.",
    "olliovvvvio.b.",
    "oiinovyvvoiib.",
    ".oinovvvvoonb.",
    ".oiiobbybo.oWo",
    "..ooovvvvo.WWW",
    "...ovvvvvo.CWC",
    "...ovvovvo.ooo",
    "...oinoino..b.",
    "...oinoino..b.",
    "...oinoino..b.",
];

/// Standing, and with either foot lifted.
#[rustfmt::skip]
const FEET: [[&str; 2]; 3] = [
    ["....ob..bo....", "....oo..oo...."],
    ["....ob..oo....", "....oo........"],
    ["....oo..bo....", "........oo...."],
];

#[rustfmt::skip]
const KEY: [&str; 12] = [
    ".YWY..", "Y...Y.", "Y...O.", ".YYO..", "..Y...", "..Y...", "..YYO.", "..Y...", "..OOO.",
    "......", "......", "......",
];

#[rustfmt::skip]
const FLOWER: [[&str; 10]; 2] = [
    [".......", ".......", "...o...", "..olo..", "..oeo..", "..oeo..", "...g...", ".g.g.g.", "..ggg..", "...g..."],
    ["...C...", ".C.W.C.", ".BWWWB.", "CWWYWWC", ".BWWWB.", ".C.B.C.", "...g...", ".g.g.g.", "..ggg..", "...g..."],
];

pub struct Cast {
    /// By the way they face: still, and walking.
    heroes: [[Thing; 2]; 4],
    /// Facing right, and left.
    sentries: [Thing; 2],
    pub key: Thing,
    pub bud: Thing,
    pub bloom: Thing,
}

impl Cast {
    pub fn draw() -> Self {
        let strides = |body: &[&str], is_mirrored: bool| {
            FEET.map(|feet| Sprite::drawn(&[body, &feet].concat(), PALETTE))
                .map(|sprite| if is_mirrored { sprite.mirrored() } else { sprite })
        };
        let walk = |strides: &[Sprite; 3]| Thing::new([1, 0, 2, 0].map(|at| strides[at].clone()));
        let heroes = [(0, false), (1, false), (2, false), (2, true)].map(|(side, is_mirrored)| {
            let strides = strides(&HERO[side], is_mirrored);
            [Thing::new([strides[0].clone()]), walk(&strides)]
        });
        let bobbing = [0, 0, 1, 2, 2, 2, 1, 0].map(|low| Sprite::drawn(&KEY[..12 - low], PALETTE));
        let [bud, bloom] = FLOWER.map(|rows| Thing::new([Sprite::drawn(&rows, PALETTE)]));
        let sentries = [false, true].map(|is_mirrored| walk(&strides(&SENTRY, is_mirrored)));
        Self { heroes, sentries, key: Thing::new(bobbing), bud, bloom }
    }

    pub fn hero(&self, facing: Facing, is_walking: bool) -> &Thing {
        &self.heroes[facing as usize][usize::from(is_walking)]
    }

    /// The sentry who carries `lantern`.
    pub fn sentry(&self, lantern: &Lamp) -> Thing {
        let ([x, y], (down, across)) = (lantern.position, lantern.direction.sin_cos());
        self.sentries[usize::from(across < 0.0)].at([x - 6.0 * across, y - 2.0 * down])
    }
}
