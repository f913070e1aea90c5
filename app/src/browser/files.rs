//! The files of the open work: adding, renaming, removing, opening and downloading.

use leptos::prelude::*;
use leptos::task::spawn_local;
use rulesmith_protocol::{File, SIZE_LIMIT, Session, WorkerReply};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;

use super::assisting::once;
use super::{Bench, Storage, Tab, bridge};
use crate::model::assisting::task_in;
use crate::model::lesson::Route;
use crate::model::names::{stem, unique};
use crate::model::shelf::Place;

impl Bench {
    fn free_name(self, wanted: &str, except: Option<u32>) -> String {
        let tabs = self.tabs.read_untracked();
        unique(
            wanted,
            &tabs.iter().filter(|tab| Some(tab.id) != except).map(|tab| tab.name.clone()).collect::<Vec<_>>(),
        )
    }

    /// Adds a text to the editor, without counting that as a change.
    pub(super) fn attach(self, file: &File) -> u32 {
        let id = self.machinery.read_value().next_file;
        self.machinery.write_value().next_file += 1;
        self.editor().add(id, &file.text);
        let name = self.free_name(&file.name, None);
        self.editor().colour(id, &name);
        self.tabs.write().push(Tab { id, name });
        id
    }

    pub fn add_file(self, name: &str, text: &str) {
        self.show_file(self.attach(&File { name: name.to_owned(), text: text.to_owned() }));
        self.changed();
        self.editor().focus();
    }

    pub fn rename_file(self, id: u32, name: &str) {
        let name = self.free_name(name.trim(), Some(id));
        if !name.is_empty()
            && !untrack(|| self.has_lock(id))
            && !self.tabs.read_untracked().contains(&Tab { id, name: name.clone() })
        {
            self.tabs
                .write()
                .iter_mut()
                .filter(|tab| tab.id == id)
                .for_each(|tab| tab.name.clone_from(&name));
            self.editor().colour(id, &name);
            self.changed();
        }
    }

    /// The editor keeps the text, so that this can be undone for as long as the work is open.
    pub fn remove_file(self, id: u32) {
        let mut tabs = self.tabs.get_untracked();
        let Some(place) = tabs
            .iter()
            .position(|tab| tab.id == id)
            .filter(|_| tabs.len() > 1 && !untrack(|| self.has_lock(id)))
        else {
            return;
        };
        let removed = tabs.remove(place);
        self.show_file(tabs[place.min(tabs.len() - 1)].id);
        self.tabs.set(tabs);
        self.changed();
        self.offer(format!("Removed `{}`.", removed.name), "Undo".to_owned(), move || {
            let tab = Tab { id, name: self.free_name(&removed.name, None) };
            self.tabs.update(|tabs| tabs.insert(place.min(tabs.len()), tab));
            self.show_file(id);
            self.changed();
        });
    }

    pub fn download_file(self) {
        if let Some(tab) = self.tabs.get_untracked().iter().find(|tab| tab.id == self.active.get_untracked())
        {
            download(&tab.name, &self.editor().text(tab.id));
        }
    }

    pub fn download_session(self) {
        download(&format!("{}.rulesmith.json", self.title.get_untracked()), &super::json(&self.snapshot()));
    }

    /// Opens files as a new piece of work, and offers to add them to the old one instead.
    pub fn open_files(self, list: &web_sys::FileList) {
        self.open_picked(list);
    }

    /// The same for what was dropped, which may have folders.
    pub fn open_dropped(self, transfer: &web_sys::DataTransfer) {
        self.open_picked(transfer);
    }

    fn open_picked(self, source: &JsValue) {
        let picked = bridge::picked_files(source);
        spawn_local(async move {
            match read_all(picked).await {
                Ok((files, _)) if files.is_empty() => {}
                Ok((files, folder)) => self.open_texts(files, folder),
                Err(message) => self.say(message),
            }
        });
    }

    /// Opens the import dialog on a table, and leaves the work as it is.
    pub fn import_file(self, list: &web_sys::FileList) {
        let picked = bridge::picked_files(list);
        spawn_local(async move {
            match read_all(picked).await {
                Ok((files, _)) => self.assisting.table.set(files.into_iter().next()),
                Err(message) => self.say(message),
            }
        });
    }

    fn open_texts(self, files: Vec<File>, folder: Option<String>) {
        let is_document = files.len() == 1 && files[0].name.to_lowercase().ends_with(".json");
        let session = match is_document {
            true => Session::from_json(&files[0].text),
            false => {
                Ok(Session::new(folder.unwrap_or_else(|| stem(&files[0].name).to_owned()), files.clone()))
            }
        };
        let session = match session {
            Ok(session) => session,
            Err(error) => return self.say(format!("Cannot open `{}`: {error}.", files[0].name)),
        };
        self.save_now();
        let earlier = (self.storage.get_untracked() != Storage::Untouched && !is_document)
            .then(|| (self.session(), self.machinery.read_value().place.clone()));
        if !self.open(session, Place::default()) {
            return;
        }
        self.go(Route::Home);
        self.save_soon();
        let Some((earlier, place)) = earlier else { return };
        let text = "Opened as new work. Your earlier work is listed under Your work.".to_owned();
        self.offer(text, format!("Add to “{}” instead", earlier.title), move || {
            let (mut merged, files) = (earlier.clone(), self.files());
            merged.files.extend(files);
            self.discard();
            self.open(merged, place.clone());
            self.changed();
        });
    }
}

/// The files, and the name of the folder that they came from, if they did.
async fn read_all(picked: Result<js_sys::Promise, JsValue>) -> Result<(Vec<File>, Option<String>), String> {
    let unreadable = |_| "Nothing was opened: the folder cannot be read.";
    let picked = JsFuture::from(picked.map_err(unreadable)?).await.map_err(unreadable)?;
    let (mut loose, mut inside, mut folder) = (Vec::new(), Vec::new(), None);
    for pair in js_sys::Array::from(&picked).iter().map(|it| js_sys::Array::from(&it)) {
        let file: web_sys::File = pair.get(0).unchecked_into();
        let its_folder = pair.get(1).as_string().filter(|it| !it.is_empty());
        (if its_folder.is_some() { &mut inside } else { &mut loose }).push((file.name(), file));
        folder = folder.or(its_folder);
    }
    loose.extend(task_in(inside));
    if let Some(folder) = folder.as_ref().filter(|_| loose.is_empty()) {
        return Err(format!(
            "Nothing was opened: no program, theory or table is directly inside `{folder}`."
        ));
    }
    if loose.iter().map(|(_, file)| file.size()).sum::<f64>() > SIZE_LIMIT as f64 {
        return Err(format!("Nothing was opened: the files pass the limit of {} MB.", SIZE_LIMIT >> 20));
    }
    let mut files = Vec::new();
    for (name, file) in loose {
        let text = read(&file).await.map_err(|why| format!("Cannot open `{name}`: {why}."))?;
        files.push(File { name, text });
    }
    Ok((files, folder))
}

/// The engine decodes the bytes, so that the page and the command line read a file alike.
async fn read(file: &web_sys::File) -> Result<String, String> {
    let bytes = JsFuture::from(file.array_buffer()).await.map_err(|_| "it cannot be read")?;
    match once(|worker| worker.decode(&js_sys::Uint8Array::new(&bytes))).await? {
        WorkerReply::Decoded(text) => Ok(text),
        _ => Err("it cannot be read".to_owned()),
    }
}

pub fn download(name: &str, text: &str) {
    download_bytes(name, text.as_bytes());
}

pub fn download_bytes(name: &str, bytes: &[u8]) {
    let kind = web_sys::BlobPropertyBag::new();
    kind.set_type("application/octet-stream");
    let blob = web_sys::Blob::new_with_u8_array_sequence_and_options(
        &js_sys::Array::of1(&js_sys::Uint8Array::from(bytes)),
        &kind,
    );
    let Ok(address) = blob.and_then(|blob| web_sys::Url::create_object_url_with_blob(&blob)) else { return };
    if let Ok(link) = document().create_element("a").map(JsCast::unchecked_into::<web_sys::HtmlAnchorElement>)
    {
        link.set_href(&address);
        link.set_download(name);
        link.click();
    }
    set_timeout(move || drop(web_sys::Url::revoke_object_url(&address)), std::time::Duration::from_secs(60));
}
