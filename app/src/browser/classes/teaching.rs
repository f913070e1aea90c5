//! What a teacher does with a class.

use rulesmith_protocol::classes::{Change, Changed, Created, NewKey, Overview, Place, Role, Student, Work};
use rulesmith_protocol::exercise::Exercise;
use rulesmith_protocol::{Fault, counted};
use serde::de::DeserializeOwned;

use super::folders::prove;
use super::locker;
use crate::browser::course::open_exercise;
use crate::browser::server::{ask, ask_for_text};
use crate::browser::{Bench, download, json};
use crate::model::classes::{Taught, merged};
use crate::model::lesson::Route;

/// `token` is the host's, and may be empty.
pub async fn create(bench: Bench, title: String, exercises: Vec<Exercise>, token: &str) -> Result<(), Fault> {
    let change = Change { title: Some(title), exercises: Some(exercises), ..Change::default() };
    ask("POST", "classes", token, Some(json(&change))).await.map(|created| enter(bench, created))
}

fn enter(bench: Bench, Created { class, teacher_key, .. }: Created) {
    let is_kept = locker().put(&Taught { id: class.id.clone(), title: class.title, key: teacher_key });
    bench.go(Route::Teach(class.id));
    bench.say(match is_kept {
        true => "The class is ready. Only this browser has its key, so copy the teacher’s link below and keep it safe.",
        false => "This browser cannot store the key. Copy the teacher’s link below now, or you will lose the class.",
    });
}

/// Forgets the key, and the students' work that was opened here.
pub fn forget(bench: Bench, class: &str) {
    locker().remove::<Taught>(class);
    bench.forget_class_work(class, false);
    bench.go(Route::Teach(String::new()));
}

fn regrading(Changed { regrading }: Changed) -> String {
    match regrading {
        0 => "Nothing needs grading again.".to_owned(),
        count => format!("Grading {} again.", counted(count, "hand-in")),
    }
}

/// Each method that changes something gives a sentence that says what it did.
impl Taught {
    async fn ask<T: DeserializeOwned>(
        &self,
        method: &str,
        path: &str,
        body: Option<&Change>,
    ) -> Result<T, Fault> {
        ask(method, &format!("classes/{}{path}", self.id), &self.key, body.map(json)).await
    }

    pub(crate) async fn overview(&self) -> Result<Overview, Fault> {
        self.ask("GET", "", None).await
    }

    pub(crate) async fn change(&self, change: Change) -> Result<Changed, Fault> {
        self.ask("PATCH", "", Some(&change)).await
    }

    async fn exercises(&self) -> Result<Vec<Exercise>, Fault> {
        self.ask("GET", "/exercises", None).await
    }

    pub(crate) async fn exercise(&self, id: &str) -> Result<Exercise, Fault> {
        let gone = || Fault::new("no_exercise", "The class no longer has that exercise.");
        self.exercises().await?.into_iter().find(|it| it.id == id).ok_or_else(gone)
    }

    /// Adds exercises, or corrects those of the same names, if they are sound.
    pub(crate) async fn publish(&self, new: Vec<Exercise>) -> Result<String, Fault> {
        prove(&new).await?;
        let (count, exercises) =
            (counted(new.len() as u64, "exercise"), Some(merged(self.exercises().await?, new)));
        let changed = self.change(Change { exercises, ..Change::default() }).await?;
        Ok(format!("Saved {count}. {}", regrading(changed)))
    }

    pub(crate) async fn withdraw(&self, id: &str) -> Result<String, Fault> {
        let exercises = Some(self.exercises().await?.into_iter().filter(|it| it.id != id).collect());
        self.change(Change { exercises, ..Change::default() }).await?;
        Ok(format!("Removed `{id}`. The students’ work on it comes back if you add it again."))
    }

    pub(crate) async fn regrade(&self) -> Result<String, Fault> {
        self.ask("POST", "/regrade", None).await.map(regrading)
    }

    pub(crate) async fn export(&self) -> Result<(), Fault> {
        let table = ask_for_text("GET", &format!("classes/{}/marks.csv", self.id), &self.key, None).await?;
        // The browser takes the byte-order mark off as it reads the reply.
        download(
            &format!("{} marks.csv", self.title),
            &format!("\u{feff}{}", table.trim_start_matches('\u{feff}')),
        );
        Ok(())
    }

    pub(crate) async fn copy(&self, bench: Bench, title: String) -> Result<(), Fault> {
        let change = Change { title: Some(title), ..Change::default() };
        self.ask("POST", "/copy", Some(&change)).await.map(|created| enter(bench, created))
    }

    pub(crate) async fn delete(&self, bench: Bench) -> Result<String, Fault> {
        self.ask::<()>("DELETE", "", None).await?;
        forget(bench, &self.id);
        Ok("The class is deleted, with all its students and their work.".to_owned())
    }

    pub(crate) async fn dismiss(&self, student: &str) -> Result<(), Fault> {
        self.ask("DELETE", &format!("/students/{student}"), None).await
    }

    pub(crate) async fn replace_key(&self, student: &str) -> Result<String, Fault> {
        self.ask("POST", &format!("/students/{student}/key"), None).await.map(|NewKey { key }| key)
    }

    pub(crate) async fn work(&self, student: &str, exercise: &str) -> Result<Work, Fault> {
        self.ask("GET", &format!("/students/{student}/work/{exercise}"), None).await
    }

    /// Opens an exercise as a student has it: new, or as one of them handed it in. Such work can be shared, so it
    /// holds nothing hidden.
    pub(crate) async fn open(&self, bench: Bench, id: &str, student: Option<Student>) -> Result<(), Fault> {
        let (role, owner, files) = match student {
            None => (Role::Preview, String::new(), None),
            Some(it) => {
                (Role::Review { student: it.name }, it.id.clone(), Some(self.work(&it.id, id).await?.files))
            }
        };
        let place = Place { class: self.id.clone(), role, owner };
        open_exercise(bench, self.exercise(id).await?.for_student(), Some(place), files);
        Ok(())
    }
}
