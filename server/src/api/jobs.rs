//! `/api/v1/jobs`.

use axum::Json;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use serde_json::json;

use super::transfer::receive;
use super::{Client, Id, JSON, Shared};
use crate::bytes::{crunch, unpack};
use crate::jobs::{Order, unknown};
use crate::refusal::Refusal;

pub async fn submit(State(service): Shared, client: Client, request: Request) -> Result<Response, Refusal> {
    let (order, _held) = receive(&service, request, Order::of).await?;
    let id = service.jobs.submit(order, &client, &service.limits).await?;
    Ok((StatusCode::ACCEPTED, Json(json!({ "id": id }))).into_response())
}

/// The stored parts are JSON already, and are not parsed again.
pub async fn read(State(service): Shared, Id(id): Id) -> Result<Response, Refusal> {
    let ticket = service.jobs.ticket(&id, i64::MAX).await?.ok_or_else(unknown)?;
    let (mut place, mut error, mut limit) = (None, None, None);
    let (mut result, mut held) = (b"null".to_vec(), Default::default());
    match &ticket.state[..] {
        "queued" => place = Some(service.jobs.place(&ticket.run).await?.to_string()),
        "failed" => error = ticket.fault,
        "done" => {
            let (packed, size) = service.jobs.result(&ticket.run).await?.ok_or_else(unknown)?;
            held = service.room.hold(size as usize)?;
            (result, limit) = (crunch(size as usize, move || unpack(&packed)).await?, ticket.reached);
        }
        _ => {}
    }
    let [place, error, limit] = [&place, &error, &limit].map(|json| json.as_deref().unwrap_or("null"));
    let head =
        format!(r#"{{"state":"{}","place":{place},"error":{error},"limit":{limit},"result":"#, ticket.state);
    Ok((JSON, held.send([head.as_bytes(), &result, b"}"].concat())).into_response())
}

pub async fn cancel(State(service): Shared, Id(id): Id) -> Result<StatusCode, Refusal> {
    service.jobs.cancel(&id).await.map(|()| StatusCode::NO_CONTENT)
}
