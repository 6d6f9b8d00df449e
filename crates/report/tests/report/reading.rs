use halfway_report::spec::Vocabulary;
use halfway_report::{ReportSpec, parse_printed};

const HEADER: &str = "benchmark,algorithm,metric,printed,unit\n";

#[test]
fn printed_figures_survive_a_spreadsheet() {
    let clean = parse_printed(&format!(
        "{HEADER}B,A*,expanded,\"1,926K\"\nB,A*,seconds,2.28,ms"
    ))
    .unwrap();
    assert_eq!(clean.len(), 2);
    for text in [
        "\u{feff}# Table 1\r\nBenchmark;Algorithm;Metric;Printed;Unit;\r\n;;;;\r\nB;A*;expanded;1,926K;;\r\nB; A* ;seconds;2.28;ms\r\n",
        "sep=;\nTable 1, as printed\n\nbenchmark;page;algorithm;metric;printed;unit\nB;4;A*;expanded;1,926K\nB;7;A*;seconds;2.28;ms",
        "metric\tprinted\tunit\tbenchmark\talgorithm\nexpanded\t1,926K\t\tB\tA*\n\nseconds\t2.28\tms\tB\tA*",
    ] {
        assert_eq!(parse_printed(text).unwrap(), clean);
    }
}

#[test]
fn a_bad_figure_is_refused_with_its_line_and_cause() {
    for (row, cause) in [
        ("B,A,expandd,5", "did you mean `expanded`?"),
        ("B,A,expanded,5,322", "put quotation marks around \"5,322\""),
        ("B,A,seconds,\"2,28,1\"", "cannot read the figure"),
        ("B,A,seconds,-1", "cannot read the figure"),
        ("B,A,seconds,", "cannot read the figure"),
        ("B,A,expanded,5,GB", "expanded is not measured in GB"),
        ("B,A,expanded,\"5", "never closed"),
        ("B,,expanded,5", "needs a benchmark and an algorithm"),
        ("B,A,cost,6", "line 2 already"),
    ] {
        let error = parse_printed(&format!("{HEADER}B,A,cost,5\n\n{row}")).unwrap_err();
        assert!(
            error.line == 4 && error.cause.contains(cause),
            "{row}: {error}"
        );
    }
    assert!(
        parse_printed("")
            .unwrap_err()
            .cause
            .contains("lacks the column")
    );
}

#[test]
fn a_spec_that_cannot_be_met_is_refused() {
    let table = "[[tables]]\nname = 't'\nmetrics = ['cost']\n";
    let claim = "[[claims]]\ntext = 'c'\nof = { algorithm = 'A*', metric = 'cost' }\n";
    let validate = |text: &str| {
        toml::from_str::<ReportSpec>(text)
            .unwrap()
            .validate(&Vocabulary {
                benchmarks: vec!["X", "Y"],
                algorithms: vec!["A*", "BAE*"],
                ..Vocabulary::default()
            })
    };
    validate(&format!("{table}{claim}below = 1")).unwrap();
    for (text, cause) in [
        (format!("{table}baseline = 'BAE'"), "did you mean `BAE*`?"),
        (format!("{table}{table}"), "another table has this name"),
        (
            format!("{table}columns = ['metric']\nrows = ['algorithm']"),
            "several benchmarks",
        ),
        (format!("{table}judge = 'ratio'"), "need a `baseline`"),
        (claim.to_owned(), "needs one of"),
        (
            "[[plots]]\nname = 'p'\nkind = 'scatter'".into(),
            "two `algorithms`",
        ),
        (
            "[[plots]]\nname = 'p'\nkind = 'solved'\nx = 'size'".into(),
            "takes no `x`",
        ),
    ] {
        let error = validate(&text).unwrap_err();
        assert!(error.cause.contains(cause), "{text}: {error}");
    }
}

#[test]
fn an_extra_column_is_ignored_unless_that_could_misread_a_figure() {
    let read = |column, row| {
        parse_printed(&format!(
            "benchmark,algorithm,metric,printed,{column}\nB,A,expanded,{row}"
        ))
    };
    assert_eq!(read("page", "4,12").unwrap()[0].printed, "4");
    assert!(
        read("page", "5,322")
            .unwrap_err()
            .cause
            .contains("could be one figure")
    );
    assert!(
        read("units", "4,thousands")
            .unwrap_err()
            .cause
            .contains("did you mean `unit`?")
    );
}

#[test]
fn a_name_leads_to_its_label_and_a_mistyped_axis_is_refused() {
    let known = Vocabulary {
        algorithms: vec!["A*", "BAE*(a)", "Mine"],
        names: vec![("tb", "Mine")],
        factors: vec!["algorithm.weight"],
        ..Vocabulary::default()
    };
    let validate = |keys: &str| {
        let spec: ReportSpec =
            toml::from_str(&format!("[[plots]]\nname = 'p'\nkind = 'curve'\n{keys}")).unwrap();
        spec.validate(&known)
    };
    validate("x = 'weight'").unwrap();
    for (keys, cause) in [
        ("x = 'cost'\nbaseline = 'bae'", "did you mean `BAE*(a)`?"),
        ("x = 'cost'\nbaseline = 'tb'", "has the label \"Mine\""),
        ("x = 'wieght'", "did you mean `weight`?"),
        ("x = 'relative_eror'", "did you mean `relative_error`?"),
        ("x = 'cost'\nalong = 'w'", "the choices are `weight`"),
        (
            "x = 'cost'\ny_range = [0, 9]\ny_scale = 'log'",
            "starts above 0",
        ),
        ("x = 'cost'\nx_range = [9, 1]", "low below high"),
    ] {
        let error = validate(keys).unwrap_err();
        assert!(error.cause.contains(cause), "{keys}: {error}");
    }
}
