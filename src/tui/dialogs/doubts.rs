//! Asks about what an import's files leave open. Each answer stands for a flag of `calibrate`.

use super::dialog::Sheet;
use super::form::{Form, Row};
use super::paths;
use crate::report::{Line, Page, Room, Tone};
use crate::text::printable;
use crate::tui::field::Field;
use crate::tui::input::Input;
use crate::usage::Question;
use crate::warning::{CalibrationCaution, Caution, CoverageCaution, Warning};

#[derive(Clone, PartialEq)]
pub(super) enum Doubt {
    /// The files were refused, for this reason.
    Refused(Question, String),
    People,
    /// What `--vendor-months` would take, and the same in words.
    Life(String, String),
    Restate,
}

impl Doubt {
    /// What an answer could settle about this warning.
    pub(super) fn of(warning: &Warning) -> Option<Self> {
        match &warning.cause {
            Caution::Coverage(CoverageCaution::UnmatchedPeople { .. }) => Some(Self::People),
            Caution::Coverage(CoverageCaution::VendorGap { vendor, life: Some(life), .. }) => {
                let (from, until) = life.split_once("..")?;
                let ends = [("begin", from), ("end", until)];
                let ends = ends.iter().filter(|(_, month)| !month.is_empty());
                let ends: Vec<_> = ends.map(|(verb, month)| format!("{verb} in {month}")).collect();
                let question = format!("Did your use of {vendor} really {}?", ends.join(" and "));
                Some(Self::Life(format!("{vendor}={life}"), question))
            }
            Caution::Calibration(CalibrationCaution::ActualDropped { .. }) => Some(Self::Restate),
            _ => None,
        }
    }

    pub(super) fn form(&self) -> Form {
        let typed = |hint| Row::Typed(Field::default(), hint);
        let no_or_yes = Row::choice(vec!["No", "Yes"], 0);
        let row = match self {
            Self::Refused(Question::CostUnit, _) => {
                ("One is worth", typed("such as 0.04, or cents"))
            }
            Self::People => ("People file", typed("Tab completes a path")),
            _ => ("Answer", no_or_yes),
        };
        Form { rows: vec![row], active: 0 }
    }

    pub(super) fn handle_input(&self, input: &Input, form: &mut Form) {
        match (self, input) {
            (Self::People, Input::Tab) => {
                form.fill(0, Field::holding(&paths::completed(form.raw_text(0)).0))
            }
            _ => form.handle_input(input),
        }
    }

    pub(super) fn sheet(&self, form: &Form, room: Room) -> Sheet {
        let mut page = Page::titled("What the files cannot say");
        let (question, detail) = match self {
            Self::Refused(Question::CostUnit, reason) => {
                ("What is one unit of the cost worth?", &reason[..])
            }
            Self::Refused(Question::Bills, reason) => {
                ("Does this table hold your bills, and no people?", &reason[..])
            }
            Self::People => (
                "Have you a table that says who is who?",
                "Your vendors name people in different ways. A staff directory with a row for each \
                 person, and a column for each name that they go by, matches them. Left empty, the \
                 headcount is the larger vendor's.",
            ),
            Self::Life(_, question) => (
                &question[..],
                "If so, the other months' bills are whole and become actuals. If not, a file is \
                 missing, and those months stay out.",
            ),
            Self::Restate => (
                "Should lower figures replace the bills that you stored?",
                "The files now show less for an earlier month. Some tools prune old logs, so the \
                 stored bill stays unless you say yes.",
            ),
        };
        page.aside(detail);
        let mut head = Line::wrapped(&printable(question), Tone::Strong, room.width);
        head.extend(form.lines(room));
        let choose = matches!(form.rows[0].1, Row::Chosen(..)).then_some(("←→", "choose"));
        let keys = choose.into_iter().chain([("Enter", "go on"), ("Esc", "back")]).collect();
        Sheet { head, page, keys }
    }

    /// The flag that the answer stands for. It is empty where the answer changes nothing.
    pub(super) fn flag(&self, answer: &str) -> Vec<String> {
        match (self, answer) {
            (_, "" | "No") => Vec::new(),
            (Self::Refused(Question::CostUnit, _), _) => vec!["--cost-unit".into(), answer.into()],
            (Self::Refused(Question::Bills, _), _) => vec!["--bills".into()],
            (Self::People, _) => {
                vec!["--people".into(), paths::expanded(answer).display().to_string()]
            }
            (Self::Life(value, _), _) => vec!["--vendor-months".into(), value.clone()],
            (Self::Restate, _) => vec!["--restate".into()],
        }
    }
}
