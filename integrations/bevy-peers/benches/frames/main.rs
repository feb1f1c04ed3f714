//! Prints the tables of the plugin's README. Arguments choose sections: `peer` and `still`.

mod level;
mod peer;
mod rig;
mod still;

fn main() {
    let sections = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    let all: [(&str, fn()); 2] = [("peer", peer::run), ("still", still::run)];
    if let Some(unknown) = sections.iter().find(|word| all.iter().all(|(name, _)| name != word)) {
        eprintln!("There is no section named {unknown}: choose from peer and still.");
        std::process::exit(2);
    }
    for (name, run) in all {
        if sections.is_empty() || sections.iter().any(|section| section == name) {
            run();
        }
    }
}
