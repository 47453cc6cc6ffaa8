//! The one place where a problem becomes HTTP.

use axum::{http::StatusCode, response::Response};

use crate::{
    api::{Problem, Reply},
    site::Site,
    ui::pages::notice,
};

pub fn response(site: &Site, mut problem: Problem, as_page: bool) -> Response {
    let status = StatusCode::from_u16(problem.0.status).unwrap_or(StatusCode::BAD_REQUEST);
    let headers = std::mem::take(&mut problem.0.headers);
    problem = problem.action("Go to the front page", format!("{}/", site.config.origins.own()));
    let mut response = if as_page { notice::page(problem) } else { Reply::json(&problem).into() };
    *response.status_mut() = status;
    response.headers_mut().extend(headers);
    response
}
