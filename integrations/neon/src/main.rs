//! Compares the fast CPU path with the reference. The argument names the vector instructions that
//! must be in use.

#![forbid(unsafe_code)]

use veilfx::{Comparison, cases, cpu};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let wanted = std::env::args().nth(1).ok_or("usage: veilfx-neon NEON")?;
    let mut renderer = cpu::Renderer::new();
    if renderer.vector_level() != wanted {
        return Err(
            format!("the CPU path uses {}, and not {wanted}", renderer.vector_level()).into()
        );
    }
    let cases = cases::all(cases::SIZE.0, cases::SIZE.1)?;
    let mut mismatches = 0;
    for case in &cases {
        let comparison = Comparison::new(&case.expected()?, &case.on_cpu(&mut renderer)?)?;
        if comparison.max_difference() > case.allowed {
            eprintln!("{}: {comparison}", case.name);
            mismatches += 1;
        }
    }
    println!(
        "{} of {} effects match the reference on {wanted}",
        cases.len() - mismatches,
        cases.len()
    );
    if mismatches == 0 { Ok(()) } else { Err("some differ by more than is allowed".into()) }
}
