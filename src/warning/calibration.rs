//! Warnings about what was measured, and about the scenario written from it.

use super::table::warnings;
use crate::calendar::YearMonth;
use crate::text::number;

warnings! {
    /// Amounts are as the scenario shows them, and for one engineer's month.
    enum CalibrationCaution;

    FewPeople { people: usize } => "few-people", format!(
        "The spread and the skew rest on {people} people. So few seldom include the rare very \
         heavy user, so both are probably too low, and their intervals too narrow."
    );

    ThinLatestMonth { people: usize, people_before: usize } => "thin-latest-month", format!(
        "The latest month, which gives the mean and today's headcount, has {people} of the \
         {people_before} people of the month before. Check that its download is complete."
    );

    DailyFigures => "daily-figures",
        "Published figures are often per day. If these are, a month's spread may be lower.";

    Currency { of_costs: &'static str, of_scenario: String } => "currency", format!(
        "The costs are in {of_costs} and the scenario in {of_scenario}. Nothing was converted."
    );

    DoubtfulTokenUnit => "assumed-price",
        "No price or level of usage was measured, as the token counts look too small. --token-unit \
         settles their unit.";

    FreeTokens => "no-price",
        "Today's spend was not written, as the scenario's tokens are free. Give a token_price \
         above 0.";

    NoHeadcount => "no-headcount",
        "Today's spend was not written, as the export does not say how many engineers share it. \
         Give your current_headcount.";

    HeadcountDiffers { headcount: u64, people: u64 } => "headcount-differs", {
        let effect = if people < headcount {
            "The rest count as using nothing"
        } else {
            "Everyone's spend is shared among your headcount"
        };
        format!(
            "Your headcount of {headcount} stays, but the export's latest month has \
             {people}. {effect}, so check that the export is this team's, and whole."
        )
    };

    /// The share of today's spend that is nobody's.
    BeyondCaps { share: f64 } => "beyond-caps", format!(
        "Today's spend includes the {} of it that belongs to no person. A cap on each engineer \
         cannot reach that part.",
        number::percent(*share)
    );

    /// `demand` is `None` where no demand bills that much.
    CapInForce { cap: String, billed: String, demand: Option<String> }
    => "cap-in-force", match demand {
        Some(demand) => format!(
            "The {cap} cap looks to be in force, so the export shows what was billed, {billed} \
             an engineer. Today's spend is the {demand} of demand that would bill that. A cap \
             hides heavy use, so any earlier spread and shape stay."
        ),
        None => format!(
            "The {cap} cap looks to be in force, but the demand behind a bill of {billed} an \
             engineer cannot be worked out. Today's spend is the bill, and demand may be far \
             higher."
        ),
    };

    ShapeDropped { min_months: usize, min_people: usize } => "shape-dropped", format!(
        "The earlier shape of usage was removed, and with it the observed risk model. A new one \
         needs {min_months} person-months of {min_people} people: include earlier months."
    );

    PastSatiation { usage: String, satiation: String } => "past-satiation", format!(
        "Your team averages {usage} a month each, past the satiation of {satiation}. Any advice to \
         cut usage rests on that guess alone."
    );

    AssumedSatiation { satiation: String } => "assumed-satiation", format!(
        "Usage cannot measure satiation, so the typical {satiation} a month each is assumed. It \
         largely decides the AI spend in the plan: go by the range."
    );

    ActualDropped { month: YearMonth, old: String, new: String } => "actual-dropped", format!(
        "{month} stays at {old}, though the files now show only {new}. Some tools prune old logs. \
         If the lower figure is right, --restate takes it."
    );

    PastCredit => "overage-only",
        "This report shows only what passed the seats' allowance, so their credit was not \
         taken off it again. Today's spend is that overage plus the credit.";

    WhoseCredit => "whose-credit",
        "Your seat_credit covers no use, as all of it is now a listed vendor's. Give the fee and \
         the credit to the vendor that has them, as in vendors.Copilot.seat_credit=39.";

    NotOdd => "flag-unused", "--odd-month changed nothing, as the latest month is not odd.";

    /// `next` is the month after today.
    UsersRising { before: u64, now: u64, team: u64, next: YearMonth } => "users-rising", format!(
        "Users rose from {before} to {now} in three months, and the forecast does not extend that. \
         If all {team} engineers come to use AI like these, add a change: --change {next}:use=+{:.0}%",
        100.0 * (*team as f64 / *now as f64 - 1.0)
    );

    CutLoose => "cut-loose",
        "This was a what-if. It now has figures of its own, and no longer follows its original.";

    IgnoredSwing => "ignored-input",
        "The Cornish-Fisher risk model ignores the shared swing. Set risk_model to gamma to plan \
         for it.";
}
