//! `/api/v1/sessions`.

use axum::Json;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use rulesmith_protocol::Link;

use super::transfer::receive;
use super::{Client, Id, JSON, Shared};
use crate::bytes::crunch;
use crate::links::Snapshot;
use crate::refusal::Refusal;

pub async fn create(State(service): Shared, client: Client, request: Request) -> Result<Response, Refusal> {
    let (snapshot, _held) = receive(&service, request, |text, _| Snapshot::of(text)).await?;
    let (id, delete_key) = service.links.create(snapshot, &client, &service.limits).await?;
    let url = format!("{}s/{id}", client.home);
    Ok((StatusCode::CREATED, Json(Link { id, url, delete_key })).into_response())
}

pub async fn read(State(service): Shared, Id(id): Id) -> Result<Response, Refusal> {
    let snapshot = service.links.open(&id).await?;
    let held = service.room.hold(snapshot.size)?;
    let document = crunch(snapshot.size, move || snapshot.document()).await?;
    Ok((JSON, held.send(document)).into_response())
}

pub async fn delete(State(service): Shared, Id(id): Id, headers: HeaderMap) -> Result<Response, Refusal> {
    let credentials = headers.get(header::AUTHORIZATION).and_then(|it| it.to_str().ok()?.split_once(' '));
    let Some((_, key)) = credentials.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")) else {
        let message = "Send the link's delete key as `Authorization: Bearer KEY`.";
        let refusal = Refusal::new(StatusCode::UNAUTHORIZED, "no_key", message);
        return Ok(([(header::WWW_AUTHENTICATE, "Bearer")], refusal).into_response());
    };
    service.links.delete(&id, key.trim()).await?;
    Ok(StatusCode::NO_CONTENT.into_response())
}
