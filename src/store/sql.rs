//! A statement under construction. Values go in as bound parameters, never as text.

use std::time::Duration;

use sqlx::{
    Any, AssertSqlSafe, Executor, FromRow,
    any::{AnyArguments, AnyRow},
    query::Query,
};

use super::{Result, StoreError, columns::Both};
use crate::util::token::TokenHash;

const STATEMENT_TIME: Duration = Duration::from_secs(10);

#[derive(Clone)]
pub enum Value {
    Integer(Option<i64>),
    Text(String),
}

impl From<i64> for Value {
    fn from(number: i64) -> Self {
        Self::Integer(Some(number))
    }
}

impl From<Option<i64>> for Value {
    fn from(number: Option<i64>) -> Self {
        Self::Integer(number)
    }
}

impl From<TokenHash> for Value {
    fn from(hash: TokenHash) -> Self {
        Self::Text(hash.to_string())
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        i64::from(flag).into()
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// `sql!("… WHERE id = ? AND name = ?", id, name)`
macro_rules! sql {
    ($text:expr $(, $value:expr)* $(,)?) => {
        $crate::store::sql::Sql::default().then($text, [$($value.into()),*])
    };
}
pub(super) use sql;

/// How many rows one statement names, to stay within both databases' parameter limits.
pub const BATCH: usize = 500;

#[derive(Clone, Default)]
pub struct Sql {
    text: String,
    parameters: Vec<Parameter>,
}

#[derive(Clone)]
struct Parameter {
    value: Value,
    /// A cast keeps SQLite from planning the statement again at each run, in case the value
    /// mattered. The members of a list get none, since long lists of expressions are slow.
    is_cast: bool,
}

/// What a row can be read as.
pub trait Record: for<'r> FromRow<'r, AnyRow> {}

impl<T: for<'r> FromRow<'r, AnyRow>> Record for T {}

impl Sql {
    /// Appends `text`, in which each `?` stands for the next of `values`.
    pub fn then(self, text: &str, values: impl IntoIterator<Item = Value>) -> Self {
        self.append(text, values.into_iter().map(|value| Parameter { value, is_cast: true }))
    }

    pub fn and(self, more: Self) -> Self {
        self.append(&more.text, more.parameters)
    }

    fn append(mut self, text: &str, parameters: impl IntoIterator<Item = Parameter>) -> Self {
        self.text += " ";
        self.text += text;
        self.parameters.extend(parameters);
        self
    }

    /// Appends a clause with one `?`, if there is a value for it.
    pub fn when(self, text: &str, value: Option<impl Into<Value>>) -> Self {
        match value {
            Some(value) => self.then(text, [value.into()]),
            None => self,
        }
    }

    /// Appends `(?, ?, …)`. There must be at least one value.
    pub fn list(self, values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        let members =
            values.into_iter().map(|value| Parameter { value: value.into(), is_cast: false });
        let members: Vec<_> = members.collect();
        self.append(&format!("({})", vec!["?"; members.len()].join(",")), members)
    }

    /// Appends `VALUES (…), (…)`. There must be at least one row.
    pub fn rows(self, rows: impl IntoIterator<Item = Vec<Value>>) -> Self {
        rows.into_iter().enumerate().fold(self, |sql, (index, row)| {
            sql.then(if index == 0 { "VALUES" } else { "," }, []).list(row)
        })
    }

    /// Returns how many rows were changed.
    pub async fn run(self, on: impl Executor<'_, Database = Any>) -> Result<u64> {
        Ok(in_time(self.bound().execute(on)).await?.rows_affected())
    }

    pub async fn fetch(self, on: impl Executor<'_, Database = Any>) -> Result<Vec<AnyRow>> {
        in_time(self.bound().fetch_all(on)).await
    }

    pub async fn all<T: Record>(self, on: impl Executor<'_, Database = Any>) -> Result<Vec<T>> {
        Ok(self.fetch(on).await?.iter().map(T::from_row).collect::<sqlx::Result<_>>()?)
    }

    /// Runs the statement to its end even so: SQLite commits a `RETURNING` only then.
    pub async fn optional<T: Record>(
        self,
        on: impl Executor<'_, Database = Any>,
    ) -> Result<Option<T>> {
        Ok(self.all(on).await?.pop())
    }

    /// For a statement that must yield a row.
    pub async fn one<T: Record>(self, on: impl Executor<'_, Database = Any>) -> Result<T> {
        Ok(self.optional(on).await?.ok_or(sqlx::Error::RowNotFound)?)
    }

    /// The first column of each row.
    pub async fn scalars<T>(self, on: impl Executor<'_, Database = Any>) -> Result<Vec<T>>
    where
        (T,): Record,
    {
        Ok(self.all(on).await?.into_iter().map(|(value,)| value).collect())
    }

    pub async fn scalar<T>(self, on: impl Executor<'_, Database = Any>) -> Result<Option<T>>
    where
        (T,): Record,
    {
        Ok(self.scalars(on).await?.pop())
    }

    /// Appends `IN (…)`, and returns each row with its column `hash`. The list is padded, so that
    /// a few prepared statements serve every length.
    pub async fn among<T: Record>(
        self,
        hashes: &[TokenHash],
        on: impl Executor<'_, Database = Any>,
    ) -> Result<Vec<(TokenHash, T)>> {
        #[derive(FromRow)]
        struct Key {
            hash: TokenHash,
        }
        let length = if hashes.len() == 1 { 1 } else { hashes.len().next_multiple_of(8) };
        let padding = std::iter::repeat_n(Value::from(""), length - hashes.len());
        let query =
            self.then("IN", []).list(hashes.iter().map(|hash| Value::from(*hash)).chain(padding));
        Ok(query.all(on).await?.into_iter().map(|Both(Key { hash }, row)| (hash, row)).collect())
    }

    /// The one integer that the statement yields.
    pub async fn number(self, on: impl Executor<'_, Database = Any>) -> Result<i64> {
        Ok(self.scalar(on).await?.ok_or(sqlx::Error::RowNotFound)?)
    }

    fn bound(self) -> Query<'static, Any, AnyArguments> {
        let text = self.numbered();
        // Batches come in every length, and each length would stay prepared.
        let count = self.parameters.len();
        let is_common = count < 24 || [24, 32, 40, 48, 56, 64].contains(&count);
        let query = sqlx::query(AssertSqlSafe(text)).persistent(is_common);
        self.parameters.into_iter().fold(query, |query, parameter| match parameter.value {
            Value::Integer(number) => query.bind(number),
            Value::Text(text) => query.bind(text),
        })
    }

    /// Both databases take `$1`; only SQLite takes `?`.
    fn numbered(&self) -> String {
        let mut parts = self.text.split('?');
        let first = parts.next().unwrap_or_default().to_owned();
        (1..).zip(parts).fold(first, |text, (n, rest)| {
            let cast = self.parameters.get(n - 1).filter(|parameter| parameter.is_cast);
            match cast.map(|parameter| &parameter.value) {
                Some(Value::Integer(_)) => text + &format!("CAST(${n} AS BIGINT){rest}"),
                Some(Value::Text(_)) => text + &format!("CAST(${n} AS TEXT){rest}"),
                None => text + &format!("${n}{rest}"),
            }
        })
    }
}

/// Gives up on a database that has gone silent.
pub async fn in_time<T>(work: impl Future<Output = sqlx::Result<T>>) -> Result<T> {
    Ok(tokio::time::timeout(STATEMENT_TIME, work).await.map_err(|_| StoreError::TimedOut)??)
}
