//! Queries, from a table or from one line.

use std::io::Read;

use rulesmith_logic::Budget;
use rulesmith_table::{Problem, Table};

use super::{Column, Data, Query, UNKNOWN};
use crate::finding::listed;
use crate::{Failure, Finding, IndexSet, pattern};

const MOST_WARNINGS: usize = 20;

fn unseen(Column { name: column, values, .. }: &Column, value: &str) -> Problem {
    let message = match value {
        "" => format!("this query has no value for `{column}`"),
        _ => format!("the log never shows `{value}` under `{column}`"),
    };
    let shown = listed(values.iter().map(String::as_str));
    Problem::new("unseen-value", message)
        .help(format!("it fails every test of that column, which has {shown}"))
}

impl Data {
    /// Gives each row's query, and its values as they were written.
    pub fn read_queries(
        &self,
        file: &str,
        source: impl Read,
        budget: &Budget,
        findings: &mut Vec<Finding>,
    ) -> Result<Vec<(Query, Vec<String>)>, Failure> {
        let read = || {
            let mut table = Table::open(source, &["action"])?;
            let place = |name: &str| {
                table.find(name).ok_or_else(|| {
                    let names = listed(self.columns.iter().map(|column| &column.name[..]));
                    Problem::new("other-columns", format!("the queries have no column `{name}`"))
                        .at(table.columns()[0].place.clone())
                        .help(format!("a query gives {names}"))
                })
            };
            let places: Vec<usize> =
                self.columns.iter().map(|it| place(&it.name)).collect::<Result<_, _>>()?;
            let (mut queries, mut warned) = (Vec::new(), IndexSet::default());
            while let Some(row) = table.next_row()? {
                budget.charge(5 * places.len() as u64)?;
                let (cells, mut query) = (row.cells()?, Query::new());
                for (column, &at) in self.columns.iter().zip(&places) {
                    query.push(column.code(&cells[at].text));
                    if query.last() == Some(&UNKNOWN)
                        && warned.len() < MOST_WARNINGS
                        && warned.insert((at, cells[at].text.to_string()))
                    {
                        let problem = unseen(column, &cells[at].text).at(row.place(&cells[at]));
                        findings.push(Finding::warning(Some(file), problem));
                    }
                }
                queries.push((query, places.iter().map(|&at| cells[at].text.to_string()).collect()));
            }
            findings.extend(table.take_notes().into_iter().map(|note| Finding::warning(Some(file), note)));
            Ok(queries)
        };
        read().map_err(|failure: Failure| failure.in_file(file))
    }

    /// Reads `north=wall, east=empty, ..., action=move_north`.
    pub fn query(&self, text: &str) -> Result<Query, Failure> {
        Ok(self.written_query(text, &mut Vec::new())?.0)
    }

    /// As [`Data::query`], with the values as they were written.
    pub fn written_query(
        &self,
        text: &str,
        findings: &mut Vec<Finding>,
    ) -> Result<(Query, Vec<String>), Failure> {
        let mut written = vec![None; self.columns.len()];
        for (name, value) in pattern::pairs(text)? {
            written[pattern::slot(self, &name)?] = Some(value);
        }
        let lacking = self.columns.iter().zip(&written).filter(|(_, value)| value.is_none());
        let lacking = listed(lacking.map(|(column, _)| &column.name[..]));
        let Some(written) = written.into_iter().collect::<Option<Vec<String>>>() else {
            return Err(Problem::new("bad-pattern", format!("the query gives no value for {lacking}")).into());
        };
        let query = self.code(written.iter().map(String::as_str));
        for slot in (0..query.len()).filter(|&slot| query[slot] == UNKNOWN) {
            findings.push(Finding::warning(None, unseen(&self.columns[slot], &written[slot])));
        }
        Ok((query, written))
    }

    /// The numbers of values that are given in the order of the columns.
    pub fn code<'a>(&self, values: impl IntoIterator<Item = &'a str>) -> Vec<u32> {
        self.columns.iter().zip(values).map(|(column, value)| column.code(value)).collect()
    }
}
