//! The components that several pages use. Only the server renders them.

mod document;
mod fields;
mod form;
mod heading;
mod language;
mod layout;
mod load;
mod notice;
mod paging;
mod passkey;
mod secret;
mod standalone;
mod times;

pub use document::{Bundle, Document, PageTitle};
pub use fields::{Checkbox, Select, TextArea};
pub(crate) use form::fields;
pub use form::{
    Form, Hidden, HiddenFields, PAGE_FIELD, PostButton, RefusedForm, Returned, returned, typed,
    was_refused,
};
pub use heading::Heading;
pub use language::{Filled, use_locale};
pub use layout::{Frame, Layout, SiteMasthead};
pub use load::Load;
use notice::NoticeCard;
pub use paging::{NextPage, PAGE_QUERY, Paged};
pub use passkey::PasskeyForm;
pub use secret::{QrCode, ShownOnce, ShownSecret};
pub use standalone::{NoticePage, Scripts, Standalone, notice_page, standalone_page};
pub use times::{Ago, LastMinute, LastUsed, ToTheSecond};
