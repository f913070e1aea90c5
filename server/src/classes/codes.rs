//! Join codes, and the limits on guessing them.

use std::collections::{HashMap, VecDeque};
use std::fmt::Write;
use std::sync::{Mutex, MutexGuard, PoisonError};

use qrcodegen::{QrCode, QrCodeEcc};
use rulesmith_protocol::classes::Class;
use rulesmith_protocol::counted;

use super::Classes;
use crate::api::Client;
use crate::database::now;
use crate::refusal::Refusal;
use crate::settings::ClassLimits;

/// No two of these look alike on a projector. Eight of them make 6.6 × 10¹¹ codes.
const LETTERS: &[u8; 30] = b"23456789ABCDEFGHJKMNPQRSTVWXYZ";

const MINUTE: i64 = 60;
const HOUR: i64 = 3600;
const WEEK: i64 = 7 * 24 * HOUR;

pub fn new_code() -> String {
    let random = std::iter::repeat_with(|| getrandom::u32().expect("the system has random numbers"));
    spelt(&String::from_iter(random.take(8).map(|it| LETTERS[it as usize % LETTERS.len()] as char)))
}

/// A code as it is stored, however it was typed.
fn spelt(typed: &str) -> String {
    let mut code =
        String::from_iter(typed.chars().filter(char::is_ascii_alphanumeric).take(9)).to_ascii_uppercase();
    code.insert(code.len().min(4), '-');
    code
}

/// The QR code of the address at which a code joins. It does not say whether the code is any class's.
pub fn qr_code(home: &str, code: &str) -> Option<String> {
    let code = QrCode::encode_text(&format!("{home}join/{}", spelt(code)), QrCodeEcc::Medium).ok()?;
    let (size, mut path) = (code.size(), String::new());
    for (x, y) in (0..size * size).map(|it| (it % size, it / size)).filter(|&(x, y)| code.get_module(x, y)) {
        _ = write!(path, "M{} {}h1v1h-1z", x + 4, y + 4);
    }
    Some(format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {0}" shape-rendering="crispEdges"><path d="M0 0h{0}v{0}H0z" fill="#fff"/><path d="{path}"/></svg>"##,
        size + 8
    ))
}

/// What this process remembers of addresses and seats. None of it is stored.
#[derive(Debug, Default)]
pub struct Guard(Mutex<Memory>);

#[derive(Debug, Default)]
struct Memory {
    /// For what was done and by whom, the times at which each deed is forgotten.
    deeds: HashMap<(&'static str, String), VecDeque<i64>>,
    /// When an address last used a class, by its code.
    uses: HashMap<(String, String), i64>,
}

impl Memory {
    /// The seconds until the deed may be done again, if it may not now.
    fn wait(&mut self, deed: &'static str, who: &str, most: u32) -> Option<i64> {
        let ends = self.deeds.get(&(deed, who.to_owned())).into_iter().flatten();
        let mut left = ends.map(|end| end - now()).filter(|&it| it > 0).peekable();
        let first = left.peek().copied().unwrap_or(HOUR);
        (left.count() >= most as usize).then_some(first)
    }

    fn note(&mut self, deed: &'static str, who: &str, seconds: i64) {
        self.deeds.entry((deed, who.to_owned())).or_default().push_back(now() + seconds);
    }
}

impl Guard {
    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Says that someone at an address has shown a code or a key of a class.
    pub fn vouch(&self, client: &Client, class: &Class) {
        self.memory().uses.insert((client.address.clone(), class.code.clone()), now());
    }

    /// Past a limit a right code is refused like a wrong one, or else guessing could go on. But one person must
    /// not shut out a whole room, so an address can always use the codes that it has used before.
    fn try_code(
        &self,
        client: &Client,
        code: &str,
        is_right: bool,
        limits: &ClassLimits,
    ) -> Result<(), Refusal> {
        let mut memory = self.memory();
        let is_known = memory.uses.contains_key(&(client.address.clone(), code.to_owned()));
        for (payer, name) in client.payers() {
            let (most, period) =
                payer.pick((limits.seat_guesses, "a minute"), (limits.address_guesses, "ten minutes"));
            if let Some(seconds) = memory.wait("guess", name, most).filter(|_| payer.pick(true, !is_known)) {
                let message = format!(
                    "One {} may try {} in {period}.",
                    payer.noun(),
                    counted(most.into(), "wrong code")
                );
                return Err(Refusal::later(seconds, payer.code(), message));
            }
        }
        for (payer, name) in client.payers().into_iter().filter(|_| !is_right) {
            memory.note("guess", name, payer.pick(MINUTE, 10 * MINUTE));
        }
        Ok(())
    }

    pub(super) fn make_class(&self, client: &Client, limits: &ClassLimits) -> Result<(), Refusal> {
        let (mut memory, most) = (self.memory(), limits.address_classes);
        if let Some(seconds) = memory.wait("class", &client.address, most) {
            let message =
                format!("The classes that one network address may make in an hour are limited to {most}.");
            return Err(Refusal::later(seconds, "address_quota", message));
        }
        memory.note("class", &client.address, HOUR);
        Ok(())
    }

    pub fn forget_old(&self) {
        let (mut memory, now) = (self.memory(), now());
        memory.uses.retain(|_, &mut used| used + WEEK > now);
        memory.deeds.retain(|_, ends| {
            ends.retain(|&end| end > now);
            !ends.is_empty()
        });
    }
}

impl Classes {
    pub async fn by_code(
        &self,
        typed: &str,
        client: &Client,
        limits: &ClassLimits,
    ) -> Result<Class, Refusal> {
        let code = spelt(typed);
        let found = self.find("code", &code, &client.home).await?;
        self.guard.try_code(client, &code, found.is_some(), limits)?;
        let (class, _) =
            found.ok_or_else(|| Refusal::not_found("No class has that code. Check it, and try again."))?;
        self.guard.vouch(client, &class);
        Ok(class)
    }

    /// For the host, who needs no key: the class that has this id or code.
    pub async fn seize(&self, name: &str) -> Result<super::Teacher, Refusal> {
        let found = self.find("id", name, "").await?.or(self.find("code", &spelt(name), "").await?);
        found.map(|(class, _)| super::Teacher { class }).ok_or_else(super::unknown)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_code_is_found_however_it_is_typed() {
        for typed in ["K7MQ-2XRD", "k7mq2xrd", " k7mq 2xrd.", "K7MQ–2XRD"] {
            assert_eq!(spelt(typed), "K7MQ-2XRD");
        }
        let code = new_code();
        assert_eq!((spelt(&code), code.len()), (code, 9));
    }
}
