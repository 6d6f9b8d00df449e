//! IDA* on threads, and as Korf counted it.

use halfway_algorithms::{IdaStar, Limit, Limits, Status};
use proptest::prelude::*;

use crate::buckets::{KORF_9, KORF_12, KORF_55, on_board};
use crate::support::{consistent_cases, seeded};

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn in_korfs_order_it_finds_shortest_paths(case in consistent_cases()) {
        case.check(&IdaStar::as_korf());
    }
}

#[test]
fn it_generates_what_korf_printed_on_any_number_of_threads() {
    for (board, printed) in [(KORF_9, 1_650_696), (KORF_12, 546_344), (KORF_55, 927_212)] {
        for threads in [1, 3] {
            let outcome = on_board(&IdaStar::as_korf(), board, threads, &Limits::default());
            assert_eq!(outcome.counts.generated, printed);
        }
    }
}

#[test]
fn threads_change_neither_the_path_nor_a_count_even_at_a_limit() {
    let whole = on_board(&IdaStar::new(), KORF_9, 1, &Limits::default());
    let all = whole.counts.expanded;
    for most in [all, all - 1, all / 2] {
        let mut limits = Limits::default();
        limits.expansions = Some(most);
        let alone = on_board(&IdaStar::new(), KORF_9, 1, &limits);
        assert_eq!(
            alone.status == Status::Stopped(Limit::Expansions),
            most < all
        );
        for threads in [2, 5] {
            let shared = on_board(&IdaStar::new(), KORF_9, threads, &limits);
            assert_eq!(
                (&shared.status, shared.counts),
                (&alone.status, alone.counts)
            );
        }
    }
}
