//! Commas in printed figures.

use halfway_report::parse_printed;

#[test]
fn a_comma_is_a_decimal_mark_only_where_it_cannot_set_off_thousands() {
    let read = |rows: &str| parse_printed(&format!("benchmark;algorithm;metric;printed\n{rows}"));
    for (written, meant) in [
        ("1023,5", "1023.5"),
        ("1023,500", "1023.500"),
        ("0,281", "0.281"),
        ("5,322", "5,322"),
    ] {
        assert_eq!(
            read(&format!("B;A;cost;{written}")).unwrap()[0].printed,
            meant
        );
    }
    for other in ["5,322", "5.322"] {
        let refusal = read(&format!("B;A;cost;2,28\nB;A;expanded;{other}")).unwrap_err();
        assert!(
            refusal.line == 3 && refusal.cause.contains("decimals or thousands"),
            "{refusal}"
        );
    }
}

#[test]
fn a_figure_that_its_comma_has_split_is_refused() {
    for next in ["unit", "note", "source"] {
        let text =
            format!("benchmark,algorithm,metric,printed,{next}\nB,A,cost,1023,5\nB,A,seconds,2");
        let refusal = parse_printed(&text).unwrap_err();
        assert!(
            refusal.line == 2 && refusal.cause.contains("\"1023,5\""),
            "{refusal}"
        );
    }
}
