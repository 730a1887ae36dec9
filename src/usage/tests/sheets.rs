//! Finance sheets.

use rust_xlsxwriter::{Formula, Workbook};

use super::*;

/// The cost of each month, as `2026-01 30, 2026-02 40`.
fn bills(usage: &Usage) -> String {
    assert_eq!((usage.layouts[0].name, usage.people), ("Finance sheet", 0));
    let month = |it: &crate::usage::MonthTotal| {
        format!("{} {}", it.month.as_deref().unwrap(), millionths(it.cost.unwrap()))
    };
    usage.month_totals.iter().map(month).collect::<Vec<_>>().join(", ")
}

fn flags(line: &str) -> ReadOptions {
    #[derive(clap::Parser)]
    struct Flags {
        #[command(flatten)]
        options: ReadOptions,
    }
    <Flags as clap::Parser>::parse_from(["test"].into_iter().chain(line.split_whitespace())).options
}

/// Each case is the rows of a sheet for January and February, their bills, and its one warning.
#[track_caller]
fn assert_rows(cases: &[(&str, [u32; 2], &str)]) {
    for &(rows, [january, february], code) in cases {
        let usage = file(format!("Item,Jan-26,Feb-26\n{}\n", rows.replace('|', "\n")));
        assert_eq!(bills(&usage), format!("2026-01 {january}, 2026-02 {february}"), "{rows}");
        for known in ["total-differs", "not-counted", "assumed-bills", "credits-left-out"] {
            assert_eq!(usage.warns(known), known == code, "{known}: {rows}");
        }
    }
}

#[test]
fn every_shape_gives_the_same_bills() {
    for sheet in [
        "Month,Cursor,OpenAI,Total,Notes\n2026-01,700,500,1200,\n2026-02,700,650,1350,Cursor up\nTotal,1400,1150,2550,\n",
        "Month,Vendor,Amount\n2026-01,Cursor,700\n2026-01,Acme,500\n2026-01,Total,1200\n2026-02,Cursor,700\n2026-02,Acme,650\n2026-02,Total,1350\n",
        "Date,Supplier,Invoice,Budget,Actual\n2026-01-04,Cursor,17,9,700\n2026-01-19,Acme,18,9,500\n2026-02-04,Cursor,19,9,1350\n",
        "AI tools 2026\n\n,Category,Vendor,January,February,March,Q1,Notes\n,Seats,Cursor,$700.00,$700.00,$ -,\"$1,400.00\",x\n,,Acme,$500.00,$650.00,,\"$1,150.00\",\n,Total,,\"$1,200.00\",\"$1,350.00\",$0.00,\"$2,550.00\",\n",
        ",2026,\nTool,Jan,Feb\nAcme,\"1,200\",\"1,350\"\n",
        "Tool;01.01.2026;01.02.2026\nAcme;1.200,00 €;1.350,00 €\n",
        "Name,Feb 2026,Jan 2026\nCursor,700,700\nOpenAI,650,500\n",
        "Vendor,Jan 2026,,Feb 2026,\n,Budget,Actual,Budget,Actual\nCursor,9,1200,9,1350\n",
        ",Actual,Actual,Forecast\nVendor,Jan 2026,Feb 2026,Mar 2026\nCursor,1200,1350,9\n",
        "Year,Month,Cursor,Claude,Cumulative\n2026,Jan,700,500,1200\n,Feb,700,650,2550\n",
    ] {
        assert_eq!(bills(&file(sheet)), "2026-01 1200, 2026-02 1350", "{sheet}");
    }
}

#[test]
fn whatever_the_grand_total_needs_is_a_bill() {
    assert_rows(&[
        ("Cursor,20,20|Gemini,10,10|OpenAI,30,30|Total,60,60", [60, 60], ""),
        ("Total,40,40|A,10,10|B,10,10|C,10,10|D,10,10", [40, 40], ""),
        ("Total Recall,5,5|Price Bot,7,7|Cursor,20,21|Total,32,33", [32, 33], ""),
        ("Fixed,30,30|Cursor,20,20|Gemini,10,10|OpenAI,30,30|AI spend,60,60", [60, 60], ""),
        (
            "SEATS|Cursor,20,20|Subtotal,20,20|USE|OpenAI,5,9|Subtotal,5,9|Total,25,29|So far,25,54",
            [25, 29],
            "",
        ),
        (
            "Cursor,20,20|OpenAI,5,9|Total,25,29||Summary|Cursor,40|Best month,29",
            [25, 29],
            "not-counted",
        ),
        ("Cursor,20,20|Cursor seats,2,2|OpenAI,5,9|Total,25,29", [25, 29], "not-counted"),
    ]);
}

#[test]
fn without_a_grand_total_the_label_must_agree() {
    assert_rows(&[
        ("Cursor,20,20|Gemini,10,10|OpenAI,30,30", [60, 60], ""),
        ("Cursor,20,20|Gemini,10,10|Seats total,30,30|OpenAI,30,30|YTD,60,120", [60, 60], ""),
        ("Cursor,20,20|Gemini,10,10|Total,30,30||OpenAI,30,30|Total,30,30", [60, 60], ""),
        ("Cursor,10,10|OpenAI,10,20", [20, 30], ""),
        ("Cursor,20,20|Gemini,10,10|Acme,30,30", [60, 60], "assumed-bills"),
        ("Cursor,20,20|Headcount,4,5|Budget,50,50|Growth,0%,2%", [20, 20], "not-counted"),
    ]);
}

#[test]
fn a_total_that_disagrees_is_reported() {
    assert_rows(&[
        ("Cursor,20,20|OpenAI,5,9|Total,25,31", [25, 29], "total-differs"),
        ("Cursor,20,20|Gemini,5,5|OpenAI,5,5|Total,25,25", [30, 30], "total-differs"),
        ("Cursor,20,20|Total,20,20|OpenAI,5,9", [25, 29], "total-differs"),
    ]);
    assert!(file("Tool,Jan-26,Feb-26,Total\nCursor,20,20,45\n").warns("total-differs"));
}

#[test]
fn a_summary_or_a_total_of_totals_is_no_bill() {
    assert_rows(&[
        ("Cursor,10,10|OpenAI,20,20||Item,YTD,Average|Cursor,20,10", [30, 30], "not-counted"),
        ("Cursor,10,10|OpenAI,20,20||Biggest,40", [30, 30], "not-counted"),
        ("Cursor,10,10|OpenAI,20,20|Total,30,30|Total,60,60", [30, 30], "not-counted"),
    ]);
    assert_eq!(bills(&file("Jan-26,Feb-26,Vendor\n1,2,Acme\n")), "2026-01 1, 2026-02 2");
}

#[test]
fn credits_are_set_aside() {
    let usage = file("Tool,Jan-26,Feb-26\nCursor,$90,$90\nRefund,($15),-$5\nTotal,$75,$85\n");
    assert_eq!((bills(&usage).as_str(), usage.currency), ("2026-01 90, 2026-02 90", Some("$")));
    assert!(usage.warning("credits-left-out").unwrap().contains("2 negative figures, worth $20"));
    assert!(!usage.warns("total-differs"));
}

#[test]
fn flags_choose_and_scale_the_bills() {
    let sheet = "Category,Vendor,Jan-26\nSeats,Cursor,200\n,Acme,100\nUse,OpenAI,300\nTotal,,600\n";
    for (line, cost) in [
        ("--where vendor=cursor --where Vendor=OPENAI", 500),
        ("--where category=seats", 300),
        ("--cost-unit cents", 6),
        ("--person-column Vendor --month-values spend", 600),
    ] {
        assert_eq!(bills(&file_with(sheet, &flags(line))), format!("2026-01 {cost}"), "{line}");
    }
    assert!(try_files(&[("a.csv", sheet)], &flags("--where team=Web")).is_err());
    let down = "Month,Cursor,OpenAI,Total\n2026-01,2,3,5\n";
    assert_eq!(bills(&file_with(down, &flags("--cost-column Total"))), "2026-01 5");
}

#[test]
fn what_is_unclear_is_refused_with_advice_that_works() {
    for (sheet, advice, line) in [
        ("What,Jan-26,Feb-26\nAcme,1000,2000\n", "--bills", "--bills"),
        (",Jan-26,Feb-26\nAcme,500,500\nCursor,500,1500\n", "--bills", "--bills"),
        ("In thousands\nTool,Jan-26,Feb-26\nAcme,1,2\n", "--cost-unit", "--cost-unit 1000"),
        ("Tool;Jan-26;Feb-26\nAcme;1.000;2.000\n", "--decimal-mark", "--decimal-mark comma"),
    ] {
        assert_refused(sheet, &[advice]);
        assert_eq!(bills(&file_with(sheet, &flags(line))), "2026-01 1000, 2026-02 2000");
    }
    assert_refused("2026\nTool,Nov,Dec,Jan\nAcme,1,2,3\n", &["has no year"]);
    assert_refused("Tool,Jan-26,Feb-26\nAcme,1,500,900\n", &["needs quotes"]);
    assert_refused("Tool,Jan-26,Feb-26\nAcme,1,#REF!\n", &["line 2", "not an amount"]);
}

#[test]
fn people_stay_people() {
    for sheet in [
        "Name,Jan-26,Feb-26\nClaude,$1,$2\nAda,$3,$4\n",
        ",Jan-26,Feb-26\nBo,$1,$2\nAda,$3,$4\n",
        "Name,Tool,Month,Cost\nBo,Cursor,2026-01,1\nAda,Cursor,2026-01,2\n",
    ] {
        assert_eq!(file(sheet).people, 2, "{sheet}");
    }
}

#[test]
fn a_workbook_may_have_totals_that_were_never_calculated() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(1, 1, ["Vendor", "Jan 2026", "Feb 2026"]).unwrap();
    sheet.write_column(2, 1, ["Cursor", "Acme", "Total"]).unwrap();
    sheet.write_row_matrix(2, 2, [[1.125, 2.0], [3.0, 4.0]]).unwrap();
    sheet.write_row(4, 2, [Formula::new("=SUM(C3:C4)"), Formula::new("=SUM(D3:D4)")]).unwrap();
    assert_eq!(bills(&file(book.save_to_buffer().unwrap())), "2026-01 4.125, 2026-02 6");
}

#[test]
fn true_totals_never_change_the_bills() {
    let mut random = fastrand::Rng::with_seed(7);
    let line = |label: &str, [a, b, c]: [u32; 3]| format!("{label},{a},{b},{c}\n");
    let plus = |a: [u32; 3], b: [u32; 3]| [0, 1, 2].map(|month| a[month] + b[month]);
    for _ in 0..300 {
        let mut vendors = "Cursor Acme OpenAI Gemini Zeta Claude Copilot Orbit Mistral".split(' ');
        let mut sheet = "Vendor,2026-01,2026-02,2026-03\n".to_owned();
        // Few and flat figures, so that many bills equal a sum of others.
        let (is_flat, mut total) = (random.bool(), [0; 3]);
        for _ in 0..random.usize(1..4) {
            let mut subtotal = [0; 3];
            for vendor in vendors.by_ref().take(random.usize(1..4)) {
                let figures = [(); 3].map(|()| 100 * random.u32(1..4));
                let figures = if is_flat { [figures[0]; 3] } else { figures };
                sheet += &line(vendor, figures);
                subtotal = plus(subtotal, figures);
            }
            if random.bool() {
                sheet += &line("Subtotal", subtotal);
            }
            total = plus(total, subtotal);
        }
        let [a, b, c] = total;
        for (label, figures) in [("Total", total), ("Cumulative", [a, a + b, a + b + c])] {
            if random.bool() {
                sheet += &line(label, figures);
            }
        }
        let usage = file(&sheet);
        assert_eq!(bills(&usage), format!("2026-01 {a}, 2026-02 {b}, 2026-03 {c}"), "{sheet}");
        assert!(!usage.warns("total-differs"), "{sheet}");
    }
}
