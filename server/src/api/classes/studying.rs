//! A student's routes.

use axum::Json;
use axum::extract::{Request, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use rulesmith_protocol::classes::{Class, Standing};

use super::{Names, body, reply};
use crate::api::{Client, Shared};
use crate::classes::{Pupil, qr_code};
use crate::refusal::Refusal;

pub async fn look_up(State(service): Shared, client: Client, names: Names) -> Result<Json<Class>, Refusal> {
    service.classes.by_code(names.get("code"), &client, &service.limits.classes).await.map(Json)
}

pub async fn join(
    State(service): Shared,
    client: Client,
    names: Names,
    request: Request,
) -> Result<impl IntoResponse, Refusal> {
    let (classes, limits) = (&service.classes, &service.limits.classes);
    let class = classes.by_code(names.get("code"), &client, limits).await?;
    let joined = classes.join(class, body(&service, &client, request).await?, limits).await?;
    Ok((StatusCode::CREATED, Json(joined)))
}

pub async fn qr(client: Client, names: Names) -> Result<impl IntoResponse, Refusal> {
    let too_long = || Refusal::invalid("too_long", "The server's address is too long for a QR code.");
    Ok((
        [(header::CONTENT_TYPE, "image/svg+xml")],
        qr_code(&client.home, names.get("code")).ok_or_else(too_long)?,
    ))
}

pub async fn desk(State(service): Shared, pupil: Pupil, client: Client) -> Result<Response, Refusal> {
    reply(&service, &client, &service.classes.desk(pupil).await?)
}

pub async fn standing(State(service): Shared, pupil: Pupil, names: Names) -> Result<Json<Standing>, Refusal> {
    service.classes.standing(&pupil, names.get("exercise")).await.map(Json)
}

pub async fn report(
    State(service): Shared,
    pupil: Pupil,
    client: Client,
    names: Names,
    request: Request,
) -> Result<StatusCode, Refusal> {
    let progress = body(&service, &client, request).await?;
    service.classes.report(&pupil, names.get("exercise"), progress, &service.limits.classes).await?;
    Ok(StatusCode::NO_CONTENT)
}

pub async fn hand_in(
    State(service): Shared,
    pupil: Pupil,
    client: Client,
    names: Names,
    request: Request,
) -> Result<impl IntoResponse, Refusal> {
    let given = body(&service, &client, request).await?;
    let receipt =
        service.classes.hand_in(&pupil, names.get("exercise"), given, &service.limits.classes).await?;
    Ok((StatusCode::CREATED, Json(receipt)))
}
