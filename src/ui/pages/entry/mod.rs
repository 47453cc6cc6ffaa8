//! The pages of someone who is on their way in. They load nothing of the site's.

pub mod invitation;
pub mod show_code;
