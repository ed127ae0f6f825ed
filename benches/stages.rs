//! The stages of the compiler, one by one, on the English cascade. Run with `cargo bench`.

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use phonc::{Grammar, Machine};

const ENGLISH: &str = include_str!("data/english.phon");

/// Random words over the grammar's inventory.
fn words(count: usize, segments_each: usize) -> String {
    let line = ENGLISH
        .lines()
        .find_map(|line| line.strip_prefix("inventory "))
        .expect("the grammar lists its inventory");
    let (inventory, mut random): (Vec<&str>, _) = (line.split(' ').collect(), fastrand::Rng::with_seed(0));
    let mut word =
        || (0..segments_each).map(|_| inventory[random.usize(..inventory.len())]).collect::<String>() + "\n";
    (0..count).map(|_| word()).collect()
}

/// The cascade's rules over and over, under new names.
fn repeated(times: usize) -> String {
    let (declarations, rules) = ENGLISH.split_at(ENGLISH.find("\nrule ").expect("the grammar has rules"));
    (0..times).fold(declarations.to_string(), |text, round| {
        text + &rules.replace("\nrule ", &format!("\nrule r{round}-"))
    })
}

fn stages(criterion: &mut Criterion) {
    let grammar = Grammar::parse(ENGLISH).unwrap();
    let machine = grammar.compile().unwrap();
    let bytes = machine.to_bytes();
    let mut group = criterion.benchmark_group("stages");
    group.sample_size(10);
    group.bench_function("parse and lower", |bench| bench.iter(|| Grammar::parse(ENGLISH)));
    group.bench_function("plan", |bench| bench.iter(|| grammar.compile()));
    group.bench_function("classify", |bench| bench.iter(|| grammar.check()));
    group.bench_function("write pfst", |bench| bench.iter(|| machine.to_bytes()));
    group.bench_function("load pfst", |bench| bench.iter(|| Machine::from_bytes(&bytes)));
    let sample = words(1_000, 7);
    group.bench_function("interpret 1000 words", |bench| bench.iter(|| grammar.interpret(&sample)));
}

fn growth(criterion: &mut Criterion) {
    let machine = Grammar::parse(ENGLISH).unwrap().compile().unwrap();
    let mut group = criterion.benchmark_group("growth");
    group.sample_size(10);
    for (count, length) in [(10_000, 10), (100_000, 10), (1, 100_000), (1, 1_000_000)] {
        let text = words(count, length);
        group.throughput(Throughput::Elements((count * length) as u64));
        group.bench_function(format!("apply {count} words of {length} segments"), |bench| {
            bench.iter(|| machine.apply(&text).unwrap())
        });
    }
    for times in [3, 25] {
        let source = repeated(times);
        group.throughput(Throughput::Elements(20 * times as u64));
        group.bench_function(format!("compile {} rules", 20 * times), |bench| {
            bench.iter(|| Grammar::parse(&source).unwrap().compile())
        });
    }
}

criterion_group!(benches, stages, growth);
criterion_main!(benches);
