//! The browser's end of a server function: give `client = Fetch` to one that an island calls.
//!
//! The stock client has no time limit, and takes the 401 of `/auth/me` for an error.

use std::cell::Cell;

use futures_util::{Sink, Stream, sink, stream};
use leptos::server_fn::{
    Bytes,
    client::Client,
    error::{FromServerFnError, ServerFnErrorErr},
    request::browser::BrowserRequest,
    response::ClientRes,
};
use send_wrapper::SendWrapper;

use super::auth::fetch;

thread_local! {
    static WAITING: Cell<u32> = const { Cell::new(0) };
}

pub struct Fetch;

pub struct Answer {
    status: u16,
    body: String,
}

/// How many people were waiting for access at the last answer. It is a header of `/auth/me`, and
/// a function returns only the body.
pub fn last_waiting() -> u32 {
    WAITING.get()
}

impl<E: FromServerFnError> Client<E> for Fetch {
    type Request = BrowserRequest;
    type Response = Answer;

    fn send(request: BrowserRequest) -> impl Future<Output = Result<Answer, E>> + Send {
        SendWrapper::new(async move {
            let (url, sent) = (request.url(), request.text().await.map_err(|_| failed::<E>())?);
            let response = fetch::send(request.method().as_str(), &url, &sent).await;
            let response = response.ok_or_else(failed)?;
            let body = fetch::text(&response).await.ok_or_else(failed)?;
            WAITING.set(fetch::waiting(&response));
            // With 401, `/auth/me` still answers: its body is an anonymous visitor's state.
            let is_answer = response.status() == 401 && url.ends_with("/auth/me");
            Ok(Answer { status: if is_answer { 200 } else { response.status() }, body })
        })
    }

    async fn open_websocket(
        _: &str,
    ) -> Result<
        (
            impl Stream<Item = Result<Bytes, Bytes>> + Send + 'static,
            impl Sink<Bytes> + Send + 'static,
        ),
        E,
    > {
        Err::<(stream::Empty<_>, sink::Drain<_>), _>(failed())
    }

    fn spawn(future: impl Future<Output = ()> + Send + 'static) {
        wasm_bindgen_futures::spawn_local(future);
    }
}

impl<E: FromServerFnError> ClientRes<E> for Answer {
    async fn try_into_string(self) -> Result<String, E> {
        Ok(self.body)
    }

    async fn try_into_bytes(self) -> Result<Bytes, E> {
        Ok(self.body.into())
    }

    fn try_into_stream(
        self,
    ) -> Result<impl Stream<Item = Result<Bytes, Bytes>> + Send + Sync + 'static, E> {
        Ok(stream::iter([Ok(self.body.into())]))
    }

    fn status(&self) -> u16 {
        self.status
    }

    fn status_text(&self) -> String {
        String::new()
    }

    fn location(&self) -> String {
        String::new()
    }

    fn has_redirect(&self) -> bool {
        false
    }
}

fn failed<E: FromServerFnError>() -> E {
    E::from_server_fn_error(ServerFnErrorErr::Request(String::new()))
}

/// An error as the browser gets it: the JSON that `docs/http-api.md` describes.
#[cfg(not(feature = "ssr"))]
#[derive(Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct AppError {
    /// For people, in their language. It is empty if Porch did not answer.
    pub message: String,
}

#[cfg(not(feature = "ssr"))]
impl FromServerFnError for AppError {
    type Encoder = leptos::server_fn::codec::JsonEncoding;

    fn from_server_fn_error(_: ServerFnErrorErr) -> Self {
        Self::default()
    }
}
