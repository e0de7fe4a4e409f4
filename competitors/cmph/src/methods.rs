//! What sets the five methods apart.

use crate::{Cmph, INFO};
use phfbench_method::{Domain, Info, Ladder, Marker, PREHASH, Parameter, Request, Style};

pub const CHD: Cmph = Cmph {
    info: Info {
        name: "chd",
        label: "CHD",
        citation: "Belazzougui, Botelho and Dietzfelbinger, ESA 2009",
        // cmph silently replaces values outside these ranges.
        parameters: &[
            Parameter::new("alpha", "0.99", Domain::Real(0.5, 0.99), "load of the table"),
            Parameter::new("b", "4", Domain::Integer(1, 14), "expected keys per bucket"),
            Parameter::minimal("false"),
            PREHASH,
        ],
        presets: &["minimal=true", "minimal=false"],
        style: Style::solid(0x3FA7E0, Marker::Cross),
        ..INFO
    },
    ladders: ladders_of_chd,
};

fn ladders_of_chd(request: &Request) -> Vec<Ladder> {
    let mut ladders = Vec::new();
    for alpha in request.non_minimal().filter(|&alpha| alpha <= 0.99) {
        let prefix = format!("alpha={},b=", alpha.max(0.5));
        ladders.push(Ladder::of(alpha, &prefix, 1..=10));
    }
    for alpha in [0.99, 0.95] {
        let prefix = format!("minimal=true,alpha={alpha},b=");
        ladders.push(Ladder::of(1.0, &prefix, 1..=8));
    }
    ladders
}

/// BDZ's vertices per key in cmph: just enough for the hypergraph to peel. The load factor is its inverse.
const GRAPH_SIZE: f64 = 1.23;

pub const BDZ: Cmph = Cmph {
    info: Info {
        name: "bdz",
        label: "BDZ",
        citation: "Botelho, Pagh and Ziviani, Information Systems 2013",
        parameters: &[
            Parameter::minimal("true"),
            Parameter::new(
                "b",
                "7",
                Domain::Integer(3, 10),
                "if minimal: log2 of the vertices per rank",
            ),
            PREHASH,
        ],
        style: Style::hollow(0xB2182B, Marker::TriangleUp),
        ..INFO
    },
    ladders: |request| {
        let reached = request.non_minimal().find(|&alpha| alpha <= 1.0 / GRAPH_SIZE);
        let sparse = reached.map(|alpha| Ladder::of(alpha, "minimal=", [false]));
        [Ladder::of(1.0, "b=", 3..=10)].into_iter().chain(sparse).collect()
    },
};

pub const BMZ: Cmph = Cmph {
    info: Info {
        name: "bmz",
        label: "BMZ",
        citation: "Botelho, Gomes and Ziviani, 2004",
        parameters: &[
            Parameter::new("c", "1.15", Domain::Real(0.93, 10.0), "vertices per key"),
            PREHASH,
        ],
        style: Style::hollow(0x666666, Marker::TriangleLeft),
        ..INFO
    },
    ladders: |_| vec![Ladder::of(1.0, "c=", [1.5, 1.3, 1.15, 1.0, 0.93])],
};

pub const CHM: Cmph = Cmph {
    info: Info {
        name: "chm",
        label: "CHM",
        citation: "Czech, Havas and Majewski, Information Processing Letters 1992",
        parameters: &[
            Parameter::new("c", "2.09", Domain::Real(2.0, 10.0), "vertices per key"),
            PREHASH,
        ],
        style: Style::hollow(0x8C510A, Marker::TriangleRight),
        ..INFO
    },
    ladders: |_| vec![Ladder::of(1.0, "c=", [3.0, 2.5, 2.09])],
};

pub const FCH: Cmph = Cmph {
    info: Info {
        name: "fch",
        label: "FCH",
        citation: "Fox, Chen and Heath, SIGIR 1992",
        parameters: &[
            Parameter::new("c", "2.6", Domain::Real(2.01, 100.0), "there are c n / log2 n buckets"),
            PREHASH,
        ],
        // With cmph's default it mostly finds no function.
        presets: &[],
        style: Style::hollow(0x444444, Marker::TriangleDown),
        ..INFO
    },
    // Beyond 8, more buckets take more space and more time.
    ladders: |_| vec![Ladder::of(1.0, "c=", [8.0, 6.0, 5.0, 4.0, 3.5, 3.0, 2.6])],
};
