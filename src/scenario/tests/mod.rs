mod disk;
mod format;
mod format_2;
mod values;
