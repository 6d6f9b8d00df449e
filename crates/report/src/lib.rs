//! Run records, and the tables, plots and reports made from them.
