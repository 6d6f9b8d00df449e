//! `halfway solve` on many queries.

use crate::support::{Row, Sandbox, assert_has, column, read_csv, stderr, stdout};

const TOWNS: &str = "from,to,cost\nLeeds,New York,1.5\nNew York,a>b,2\nLeeds,a>b,4\n=1+1,Leeds,1\n";

fn rows(sandbox: &Sandbox, arguments: &str) -> Vec<Row> {
    sandbox.write("rows.csv", stdout(&sandbox.halfway(arguments).success()));
    read_csv(&sandbox.path("rows.csv"))
}

#[test]
fn a_file_of_queries_gives_a_row_with_each_cost_and_path() {
    let sandbox = Sandbox::new();
    sandbox.write("towns.csv", TOWNS);
    sandbox.write(
        "a,b=c.csv",
        "start,goal\nLeeds,a>b\na>b,Leeds\nLeeds,Leeds\n=1+1,Leeds\n",
    );
    for algorithm in ["astar", "ch"] {
        let solve = "solve --domain road:graph=towns.csv --queries a,b=c.csv";
        let rows = rows(&sandbox, &format!("{solve} --algorithm {algorithm}"));
        assert_eq!(column(&rows, "start"), ["Leeds", "a>b", "Leeds", "'=1+1"]);
        assert_eq!(
            column(&rows, "status"),
            ["solved", "unreachable", "solved", "solved"]
        );
        assert_eq!(column(&rows, "cost"), ["3.5", "", "0", "1"]);
        assert_eq!(
            column(&rows, "path"),
            ["Leeds>New York>\"a>b\"", "", "Leeds", "'=1+1>Leeds"]
        );
    }
}

#[test]
fn rows_keep_their_order_on_any_number_of_threads_and_agree_with_single_queries() {
    let sandbox = Sandbox::new();
    let solve = "solve --domain grid:width=12,blocked=0.1 --instances random=1500";
    let [one, three] = [1, 3].map(|jobs| rows(&sandbox, &format!("{solve} --all --jobs {jobs}")));
    assert_eq!(one.len(), 1500);
    for name in ["instance", "cost", "path"] {
        assert_eq!(column(&one, name), column(&three, name));
    }
    let single = sandbox.halfway(&format!("{solve} --id {}", one[1234]["instance"]));
    assert_has(
        &stdout(&single.success()),
        &one[1234]["path"].replace('>', " "),
    );
}

#[test]
fn a_bad_query_is_refused_before_any_row() {
    let sandbox = Sandbox::new();
    sandbox.write("towns.csv", TOWNS);
    sandbox.write("pairs.csv", "start,goal\nLeeds,a>b\nLeeds,Hull\n");
    let refused = sandbox
        .halfway("solve --domain road:graph=towns.csv --queries pairs.csv")
        .code(2);
    assert_has(&stderr(&refused), "Hull");
    assert_eq!(stdout(&refused), "");
}
