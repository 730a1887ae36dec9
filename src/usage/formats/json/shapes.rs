//! Where vendors keep records in their JSON, as data.

/// Arrays whose items are records, or pages of them.
pub(super) const RECORD_LISTS: &str =
    "data|usageEvents|daily|monthly|rows|records|items|usage|day_totals";

/// An object with such an array for each of ccusage's projects.
pub(super) const PROJECTS: &str = "projects";

/// ccusage can list the same usage in several of these, so only a file's first counts.
pub(super) const GROUPINGS: &str = "daily|monthly|projects";

/// ccusage's other groupings, which cannot be used because they cross the ends of months.
pub(super) const UNDATED_GROUPINGS: &str = "weekly|session|sessions|blocks";

/// Arrays whose items share the fields of the record around them.
pub(super) const PART_LISTS: &str = "results|model_breakdown|usageItems";

/// An object whose keys are people and whose values are their parts of the record.
pub(super) const PARTS_BY_NAME: &str = "breakdown.entities";

/// Such a part's key goes in this field, and its own fields go under it.
pub(super) const PART_NAME: &str = "entity";

/// Whether `path` holds a breakdown of usage that is already counted elsewhere.
pub(super) fn is_repeat(path: &str) -> bool {
    path.ends_with("api_key_breakdown") || path.starts_with("breakdown.") && path != PARTS_BY_NAME
}

/// ccusage's split of a record by model, with each model's cost and tokens.
pub(super) const MODELS: &str = "modelBreakdowns";
pub(super) const MODEL_COST: &str = "cost";
pub(super) const MODEL_TOKENS: [&str; 4] =
    ["inputTokens", "outputTokens", "cacheCreationTokens", "cacheReadTokens"];

/// A date that comes in parts, and the field that it is put together in.
pub(super) const DATE_PARTS: [&str; 3] = ["timePeriod.year", "timePeriod.month", "timePeriod.day"];
pub(super) const WHOLE_DATE: &str = "timePeriod";

/// The fields of a page. In each list, the first that is there counts.
pub(super) const HAS_MORE: [&str; 4] =
    ["has_more", "hasMore", "pagination.hasNextPage", "metadata.has_more"];
pub(super) const NEXT_PAGE: [&str; 2] = ["next_page", "pagination.next_page_cursor"];
pub(super) const PAGE_NUMBER: [&str; 3] = ["page", "metadata.page", "pagination.currentPage"];
pub(super) const PAGE_COUNT: [&str; 3] =
    ["total_pages", "metadata.total_pages", "pagination.numPages"];
pub(super) const PAGE_SIZE: [&str; 1] = ["page_size"];
pub(super) const RECORD_COUNT: [&str; 2] = ["total", "totalUsageEventsCount"];
pub(super) const IS_CUT: [&str; 1] = ["total_is_capped"];
