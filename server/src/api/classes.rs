//! `/api/v1/classes` and `/api/v1/join`. A handler's `Teacher` or `Pupil` is checked before its body is read.

mod studying;
mod teaching;

use std::collections::HashMap;
use std::sync::Arc;

use axum::Router;
use axum::extract::{FromRequestParts, Path, Request};
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use axum::routing::{delete, get, post, put};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::transfer::receive;
use super::{Client, JSON, Service, bearer};
use crate::bytes::json;
use crate::classes::{Pupil, Teacher};
use crate::refusal::Refusal;

pub fn routes() -> Router<Arc<Service>> {
    Router::new()
        .route("/api/v1/classes", post(teaching::create))
        .route("/api/v1/classes/{id}", get(teaching::watch).patch(teaching::correct).delete(teaching::delete))
        .route("/api/v1/classes/{id}/exercises", get(teaching::exercises))
        .route("/api/v1/classes/{id}/regrade", post(teaching::regrade))
        .route("/api/v1/classes/{id}/copy", post(teaching::copy))
        .route("/api/v1/classes/{id}/marks.csv", get(teaching::marks))
        .route("/api/v1/classes/{id}/students/{student}", delete(teaching::dismiss))
        .route("/api/v1/classes/{id}/students/{student}/key", post(teaching::replace_key))
        .route("/api/v1/classes/{id}/students/{student}/work/{exercise}", get(teaching::work))
        .route("/api/v1/join/{code}", get(studying::look_up).post(studying::join))
        .route("/api/v1/join/{code}/qr.svg", get(studying::qr))
        .route("/api/v1/classes/{id}/desk", get(studying::desk))
        .route("/api/v1/classes/{id}/desk/{exercise}", get(studying::standing))
        .route("/api/v1/classes/{id}/desk/{exercise}/progress", put(studying::report))
        .route("/api/v1/classes/{id}/desk/{exercise}/hand-ins", post(studying::hand_in))
}

/// The parts of a path, by their names in its pattern.
struct Names(HashMap<String, String>);

impl Names {
    /// One that no database would take as text becomes a name that nothing has.
    fn get(&self, name: &str) -> &str {
        self.0.get(name).filter(|it| !it.contains('\0')).map_or("", String::as_str)
    }
}

impl<S: Send + Sync> FromRequestParts<S> for Names {
    type Rejection = std::convert::Infallible;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Self::Rejection> {
        Ok(Self(Path::from_request_parts(parts, state).await.map(|Path(names)| names).unwrap_or_default()))
    }
}

async fn credentials(
    parts: &mut Parts,
    service: &Arc<Service>,
    whose: &str,
) -> Result<(Names, String, Client), Refusal> {
    let key = bearer(&parts.headers, whose)?.to_owned();
    let Ok(names) = Names::from_request_parts(parts, service).await;
    let Ok(client) = Client::from_request_parts(parts, service).await;
    Ok((names, key, client))
}

impl FromRequestParts<Arc<Service>> for Teacher {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, service: &Arc<Service>) -> Result<Self, Refusal> {
        let (names, key, client) = credentials(parts, service, "the teacher's key").await?;
        let teacher = service.classes.teacher(names.get("id"), &key, &client.home).await?;
        service.classes.guard.vouch(&client, teacher.class());
        Ok(teacher)
    }
}

impl FromRequestParts<Arc<Service>> for Pupil {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, service: &Arc<Service>) -> Result<Self, Refusal> {
        let (names, key, client) = credentials(parts, service, "the student's key").await?;
        let pupil = service.classes.pupil(names.get("id"), &key, &client.home).await?;
        service.classes.guard.vouch(&client, pupil.class());
        Ok(pupil)
    }
}

async fn body<T: DeserializeOwned + Send + 'static>(
    service: &Arc<Service>,
    client: &Client,
    request: Request,
) -> Result<T, Refusal> {
    let received = receive(service, &client.address, request, |text, _| {
        serde_json::from_str(text)
            .map_err(|error| Refusal::invalid("invalid_body", format!("The body cannot be read: {error}.")))
    });
    Ok(received.await?.0)
}

/// JSON that may be large, and so must find room.
fn reply(service: &Service, client: &Client, value: &impl Serialize) -> Result<Response, Refusal> {
    let text = json(value).into_bytes();
    Ok((JSON, service.room.hold(&client.address, text.len())?.send(text)).into_response())
}
