//! A teacher's routes.

use axum::Json;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use rulesmith_protocol::classes::{Change, Changed, Created, NewKey};

use super::{Names, body, reply};
use crate::api::{Client, Service, Shared, bearer};
use crate::bytes::hash;
use crate::classes::Teacher;
use crate::refusal::Refusal;

async fn make(
    service: &Service,
    client: &Client,
    wanted: Change,
) -> Result<(StatusCode, Json<Created>), Refusal> {
    Ok((StatusCode::CREATED, Json(service.classes.create(wanted, client, &service.limits.classes).await?)))
}

pub async fn create(
    State(service): Shared,
    client: Client,
    headers: HeaderMap,
    request: Request,
) -> Result<impl IntoResponse, Refusal> {
    if let Some(token) = &service.limits.classes.class_token {
        let needed = |_| {
            Refusal::new(
                StatusCode::UNAUTHORIZED,
                "no_token",
                "This server's host requires a token for a new class.",
            )
        };
        // Hashes are compared, so the time that it takes says nothing of the token.
        if hash(bearer(&headers, "the token").map_err(needed)?) != hash(token) {
            return Err(Refusal::new(
                StatusCode::FORBIDDEN,
                "wrong_token",
                "That is not this server's token for new classes.",
            ));
        }
    }
    make(&service, &client, body(&service, &client, request).await?).await
}

/// The copy has the exercises and no students. A teacher's key stands for the host's token.
pub async fn copy(
    State(service): Shared,
    teacher: Teacher,
    client: Client,
    request: Request,
) -> Result<impl IntoResponse, Refusal> {
    let mut wanted: Change = body(&service, &client, request).await?;
    wanted.title.get_or_insert_with(|| teacher.class().title.clone());
    wanted.exercises.get_or_insert(service.classes.whole_exercises(&teacher).await?);
    make(&service, &client, wanted).await
}

pub async fn watch(State(service): Shared, teacher: Teacher, client: Client) -> Result<Response, Refusal> {
    reply(&service, &client, &service.classes.overview(&teacher).await?)
}

pub async fn correct(
    State(service): Shared,
    teacher: Teacher,
    client: Client,
    request: Request,
) -> Result<Json<Changed>, Refusal> {
    let wanted = body(&service, &client, request).await?;
    service.classes.correct(&teacher, wanted, &service.limits.classes).await.map(Json)
}

pub async fn delete(State(service): Shared, teacher: Teacher) -> Result<StatusCode, Refusal> {
    service.classes.delete(&teacher).await.map(|()| StatusCode::NO_CONTENT)
}

pub async fn exercises(
    State(service): Shared,
    teacher: Teacher,
    client: Client,
) -> Result<Response, Refusal> {
    reply(&service, &client, &service.classes.whole_exercises(&teacher).await?)
}

pub async fn regrade(State(service): Shared, teacher: Teacher) -> Result<Json<Changed>, Refusal> {
    service.classes.regrade(&teacher).await.map(Json)
}

pub async fn marks(State(service): Shared, teacher: Teacher) -> Result<impl IntoResponse, Refusal> {
    let headers = [
        (header::CONTENT_TYPE, "text/csv; charset=utf-8"),
        (header::CONTENT_DISPOSITION, r#"attachment; filename="marks.csv""#),
    ];
    Ok((headers, service.classes.marks(&teacher).await?))
}

pub async fn dismiss(State(service): Shared, teacher: Teacher, names: Names) -> Result<StatusCode, Refusal> {
    service.classes.dismiss(&teacher, names.get("student"), &service.limits.classes).await?;
    Ok(StatusCode::NO_CONTENT)
}

pub async fn replace_key(
    State(service): Shared,
    teacher: Teacher,
    names: Names,
) -> Result<Json<NewKey>, Refusal> {
    Ok(Json(NewKey { key: service.classes.replace_key(&teacher, names.get("student")).await? }))
}

pub async fn work(
    State(service): Shared,
    teacher: Teacher,
    client: Client,
    names: Names,
) -> Result<Response, Refusal> {
    reply(
        &service,
        &client,
        &service.classes.work(&teacher, names.get("student"), names.get("exercise")).await?,
    )
}
