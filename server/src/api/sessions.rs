//! `/api/v1/sessions`.

use axum::Json;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use rulesmith_protocol::Link;

use super::transfer::receive;
use super::{Client, Id, JSON, Shared, bearer};
use crate::bytes::crunch;
use crate::links::Snapshot;
use crate::refusal::Refusal;

pub async fn create(State(service): Shared, client: Client, request: Request) -> Result<Response, Refusal> {
    let (snapshot, _held) = receive(&service, &client.address, request, |text, _| Snapshot::of(text)).await?;
    let (id, delete_key) = service.links.create(snapshot, &client, &service.limits).await?;
    let url = format!("{}s/{id}", client.home);
    Ok((StatusCode::CREATED, Json(Link { id, url, delete_key })).into_response())
}

pub async fn read(State(service): Shared, client: Client, Id(id): Id) -> Result<Response, Refusal> {
    let snapshot = service.links.open(&id).await?;
    let held = service.room.hold(&client.address, snapshot.size)?;
    let document = crunch(snapshot.size, move || snapshot.document()).await?;
    Ok((JSON, held.send(document)).into_response())
}

pub async fn delete(State(service): Shared, Id(id): Id, headers: HeaderMap) -> Result<Response, Refusal> {
    service.links.delete(&id, Some(bearer(&headers, "the link's delete key")?)).await?;
    Ok(StatusCode::NO_CONTENT.into_response())
}
