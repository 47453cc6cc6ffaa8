use crate::model::Role;

/// Who may call a route. Every route declares one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Anyone; the session is not looked up, so the route works without the store.
    Open,
    /// Anyone; the answer depends on who asks.
    Anyone,
    /// Signed in, with this role or a higher one.
    SignedIn(Role),
}

/// Whose pages may call a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Those of `public_url` alone.
    Porch,
    /// Those of all our origins.
    Domain,
    /// Any page at all. No other origin's can read an answer that a cookie was sent for.
    Anywhere,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Denial {
    SignedOut,
    RoleTooLow,
}

impl Access {
    pub const SIGNED_IN: Self = Self::SignedIn(Role::Public);
    pub const SUPERUSER: Self = Self::SignedIn(Role::Superuser);

    /// `role` is `None` for someone who is not signed in.
    pub fn admits(self, role: Option<Role>) -> Result<(), Denial> {
        match (self, role) {
            (Self::SignedIn(_), None) => Err(Denial::SignedOut),
            (Self::SignedIn(lowest), Some(role)) if role < lowest => Err(Denial::RoleTooLow),
            _ => Ok(()),
        }
    }
}
