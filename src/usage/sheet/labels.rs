//! What the words of a label suggest. Arithmetic has the last word; see `totals`.

use crate::usage::cells::number::is_currency_code;
use crate::usage::layouts::header::words;

const VENDORS: &str = "openai anthropic chatgpt gpt codex cursor anysphere copilot github gemini \
    vertex bedrock windsurf codeium perplexity mistral cohere openrouter litellm portkey tabnine \
    replit lovable midjourney elevenlabs deepseek grok xai groq huggingface sourcegraph jetbrains \
    coderabbit augment cognition fireworks replicate kiro cline v0 llama sonnet opus haiku";
/// Vendors whose names are also people's.
const FIRST_NAMES: &str = "claude devin cody";
/// Sellers of much else, which count as vendors all the same.
const CLOUDS: &str = "google microsoft azure aws amazon gcp";
const NOT_AI: &str = "ec2 s3 rds lambda cloudwatch vpc storage hosting compute machines slack zoom \
    jira figma salesforce datadog rent salaries salary payroll travel";

/// Headings of a column of bills, the most specific first.
const HEADINGS: [&str; 3] = [
    "vendor vendors supplier suppliers provider providers merchant payee",
    "tool tools item items service services subscription subscriptions expense expenses",
    "category categories",
];
const NOTES: &str = "note notes comment comments remark remarks memo";

const TOTALS: &str = "total totals subtotal subtotals sum overall combined summe gesamt 合計";
const RUNNING: &str = "cumulative cumul cum running ytd qtd accumulated kumuliert";
/// Words that say nothing of which bills are meant, as in "Monthly AI spend".
const GENERAL: &str = "all grand ai llm monthly month per by of the in spend spending spent cost \
    costs bill bills billed amount actual actuals expense expenses tools tooling vendors net burn";
const PLANS: &str = "budget budgeted budgets forecast forecasted fcst projected projection \
    planned target estimate estimated est";
const NOT_MONEY: &str = "headcount fte ftes engineers developers devs employees staff people users \
    count number qty quantity size percent percentage pct share growth change mom yoy variance var \
    delta diff difference vs remaining balance average avg mean median rate ratio price tokens mtok \
    requests calls which annualized annualised utilization utilisation";
const COUNTS_OR_MONEY: &str = "seats licences licenses";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Bill,
    /// "Cursor seats" may be what they cost, or how many there are.
    CountOrBill,
    /// No label, or one as general as "AI spend".
    General,
    /// A headcount, a percentage, a budget or the like.
    NotMoney,
    /// A total of something, such as "Seats total".
    Subtotal,
    /// A total with nothing to narrow it.
    Total,
    Running,
}

fn is_in(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

pub(super) fn has_word(label: &str, list: &str) -> bool {
    // `words` splits OpenAI in two, so the words are also tried as they are written.
    let lower = label.to_lowercase();
    lower.split(|c: char| !c.is_alphanumeric()).any(|word| is_in(word, list))
        || words(label).iter().any(|word| is_in(word, list))
}

pub(super) fn names_vendor(label: &str) -> bool {
    surely_names_vendor(label) || has_word(label, FIRST_NAMES) && !label.contains('@')
}

pub(super) fn surely_names_vendor(label: &str) -> bool {
    let is_product = has_word(label, FIRST_NAMES) && has_word(label, "ai api code team max pro");
    let is_spaced = ["open ai", "hugging face"].iter().any(|it| label.to_lowercase().contains(it));
    !label.contains('@')
        && (has_word(label, VENDORS) || has_word(label, CLOUDS) || is_product || is_spaced)
}

pub(super) fn is_not_ai(label: &str) -> bool {
    has_word(label, NOT_AI) && !has_word(label, VENDORS) && !has_word(label, "ai claude llm gpu")
}

/// How surely a column's name heads a list of bills: 3 for "Vendor", and 0 for no such heading.
pub(super) fn heading_rank(name: &str) -> usize {
    if words(name).len() > 4 || has_word(name, "account id owner tier") {
        return 0;
    }
    HEADINGS.iter().position(|list| has_word(name, list)).map_or(0, |at| HEADINGS.len() - at)
}

pub(super) fn is_notes(name: &str) -> bool {
    has_word(name, NOTES)
}

/// Whether the text says no more than that figures are planned, as "Forecast" does.
pub(super) fn marks_plan(text: &str) -> bool {
    let words = words(text);
    let is_plan = |word: &String| is_in(word, PLANS) || word == "plan";
    words.iter().any(is_plan) && words.iter().all(|word| is_plan(word) || is_general(word))
}

/// Whether a word beside a month, as in "Jan 2026 Budget", says what its figures are.
pub(super) fn is_qualifier(word: &str) -> bool {
    [PLANS, NOT_MONEY, COUNTS_OR_MONEY, "plan actual actuals act cost spend"]
        .iter()
        .any(|list| is_in(word, list))
        || is_currency_code(word)
}

fn is_general(word: &str) -> bool {
    is_in(word, GENERAL) || is_currency_code(word) || word.bytes().all(|it| it.is_ascii_digit())
}

pub(super) fn kind(label: &str) -> Kind {
    // A remark does not change what a vendor's row is: "Cursor (50 users)", "Copilot 20% off".
    let (name, remark) = label.split_once(['(', '[']).unwrap_or((label, ""));
    let has_digits = |text: &str| text.contains(|c: char| c.is_ascii_digit());
    let label = if names_vendor(name) && has_digits(remark) { name } else { label };
    let is_remark = names_vendor(label) && has_digits(label);
    let words = words(label);
    let is_ratio = (has_word(label, "per") || label.contains('/'))
        && has_word(label, "engineer developer dev head person employee user seat token");
    let is_count = label.contains(['%', '#']) || is_ratio || has_word(label, NOT_MONEY);
    if has_word(label, RUNNING) || label.to_lowercase().replace('-', " ").contains("to date") {
        Kind::Running
    } else if has_word(label, PLANS) || marks_plan(label) || is_count && !is_remark {
        Kind::NotMoney
    } else if has_word(label, TOTALS) {
        let is_narrowed =
            |word: &String| word.starts_with("sub") || !(is_general(word) || is_in(word, TOTALS));
        if words.iter().any(is_narrowed) { Kind::Subtotal } else { Kind::Total }
    } else if words.iter().all(|word| is_general(word)) {
        Kind::General
    } else if is_count || has_word(label, COUNTS_OR_MONEY) {
        Kind::CountOrBill
    } else {
        Kind::Bill
    }
}

/// Whether a heading among the months stands for several of them, or for no money at all.
pub(super) fn is_no_month(heading: &str) -> bool {
    let is_span = |word: &String| {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
        is_in(stem, "q h fy cy quarter year annual yearly")
    };
    kind(heading) != Kind::Bill || is_notes(heading) || words(heading).iter().any(is_span)
}
