//! Carrying unsaved changes over a crash, or into another program's version of the file.

use super::*;
use crate::collection::{Journal, Orphan, Unsaved};

/// A fresh open of `sample`, with `changes` laid over it.
pub fn adopting(sample: &Sample, changes: Vec<Unsaved>, has_changed: bool) -> Collection {
    let mut games = sample.open();
    let placed = games.snapshot().place(changes, has_changed, &Progress::default()).unwrap();
    games.adopt(placed).unwrap();
    games
}

/// Edits b, deletes c and adds d.
fn changed(sample: &Sample) -> Collection {
    let mut games = sample.open();
    set_tag(&mut games, id(1), "Event", "B");
    games.delete(&[id(2)]).unwrap();
    games.add([game("[Event \"d\"] *")], None);
    games
}

fn merged_into(text: &str) -> String {
    let sample = Sample::abc();
    let changes = changed(&sample).unsaved(None).unwrap();
    sample.replace(text);
    events(&adopting(&sample, changes, true))
}

fn journal(state: &TempDir, games: &Collection) -> Journal {
    let journal = Journal::start(state.path(), games.path.as_deref(), |why| panic!("{why}"));
    journal.write(games.unsaved(None).unwrap(), games.stamp());
    assert!(journal.confirmation()());
    journal
}

fn orphans(state: &TempDir, file: Option<&PathBuf>, count: usize) -> Vec<Result<Orphan, String>> {
    let found = Orphan::all(state.path(), file.map(PathBuf::as_path));
    assert_eq!(found.len(), count);
    found
}

fn only_orphan(state: &TempDir, file: Option<&PathBuf>) -> Result<Orphan, String> {
    orphans(state, file, 1).remove(0)
}

#[test]
fn edits_find_their_games_after_those_have_moved() {
    assert_eq!(merged_into(&[C, "[Event \"n\"] *\n", B, A].concat()), "n B a d");
}

#[test]
fn edits_find_their_games_after_the_line_ends_have_changed() {
    assert_eq!(merged_into(&[A, B, C].concat().replace('\n', "\r\n")), "a B d");
}

#[test]
fn an_edit_whose_original_is_gone_goes_to_the_end() {
    assert_eq!(merged_into(&[&B.replace("d5", "f5"), A].concat()), "b a B d");
}

#[test]
fn changes_that_the_file_already_has_are_not_made_twice() {
    assert_eq!(merged_into(&shown(&changed(&Sample::abc())).concat()), "a B d");
}

#[test]
fn of_identical_games_the_edited_one_is_chosen() {
    let sample = Sample::new([A, B, B, B].concat());
    let mut games = sample.open();
    games.delete(&[id(0)]).unwrap();
    set_tag(&mut games, id(2), "Event", "B");
    assert_eq!(events(&adopting(&sample, games.unsaved(None).unwrap(), false)), "b B b");
}

#[test]
fn adopted_changes_are_undone_as_one() {
    let sample = Sample::abc();
    let mut games = adopting(&sample, changed(&sample).unsaved(None).unwrap(), false);
    assert!(games.is_modified());
    games.undo();
    assert_eq!(events(&games), "a b c");
}

#[test]
fn a_draft_stands_in_for_its_game() {
    let sample = Sample::abc();
    let mut games = sample.open();
    games.load(id(0)).unwrap();
    let changes = games.unsaved(Some((id(0), game(C)))).unwrap();
    assert_eq!(events(&adopting(&sample, changes, false)), "c b c");
}

#[test]
fn a_dead_editors_changes_are_recovered_once() {
    let (sample, state) = (Sample::abc(), TempDir::new().unwrap());
    let games = changed(&sample);
    drop(journal(&state, &games));
    let orphan = only_orphan(&state, Some(&sample.path)).unwrap();
    assert_eq!(orphan.stamp, games.stamp());
    assert_eq!(shown(&adopting(&sample, orphan.changes.clone(), false)), shown(&games));
    orphans(&state, Some(&sample.path), 0);
    orphan.discard();
    assert_eq!(fs::read_dir(&state).unwrap().count(), 0);
}

#[test]
fn a_living_editors_changes_are_not_offered() {
    let (sample, state) = (Sample::abc(), TempDir::new().unwrap());
    let _living = journal(&state, &changed(&sample));
    drop(journal(&state, &changed(&sample)));
    only_orphan(&state, Some(&sample.path)).unwrap();
    orphans(&state, Some(&sample.beside("other.pgn")), 0);
}

#[test]
fn games_that_had_no_file_are_recovered() {
    let (mut games, state) =
        (Collection::built_in("samples", A, &options()), TempDir::new().unwrap());
    games.add([game(B)], None);
    drop(journal(&state, &games));
    assert!(only_orphan(&state, None).unwrap().changes[0].game.as_deref() == Some(&game(B)));
}

#[test]
fn a_save_leaves_no_recovery_data() {
    let (sample, state) = (Sample::abc(), TempDir::new().unwrap());
    let mut games = changed(&sample);
    let journal = journal(&state, &games);
    save(&mut games).unwrap();
    journal.write(games.unsaved(None).unwrap(), games.stamp());
    drop(journal);
    assert_eq!(fs::read_dir(&state).unwrap().count(), 0);
}

#[test]
fn what_pgn_has_no_place_for_is_recovered_too() {
    let (sample, state) = (Sample::abc(), TempDir::new().unwrap());
    let (mut games, mut rich) = (sample.open(), game(A));
    rich.properties.insert("x".into(), 1.into());
    rich.notes_mut(rich.mainline_at(2)).properties.insert("y".into(), 2.into());
    games.add([rich.clone()], None);
    drop(journal(&state, &games));
    let orphan = only_orphan(&state, Some(&sample.path)).unwrap();
    assert!(orphan.changes[0].game.as_deref() == Some(&rich));
}

#[test]
fn damaged_or_newer_data_is_reported_and_kept() {
    for (text, why) in [("{\"vers", "damaged"), ("{\"version\":999}", "newer")] {
        let (sample, state) = (Sample::abc(), TempDir::new().unwrap());
        drop(journal(&state, &changed(&sample)));
        let mut files = fs::read_dir(&state).unwrap().map(|entry| entry.unwrap().path());
        let data = files.find(|path| path.extension().unwrap() == "json").unwrap();
        fs::write(&data, text).unwrap();
        assert!(only_orphan(&state, Some(&sample.path)).err().unwrap().contains(why));
        assert!(data.exists());
    }
}

#[test]
fn a_state_folder_that_cannot_be_made_is_reported_once() {
    let (sample, (complain, complaints)) = (Sample::abc(), std::sync::mpsc::channel());
    let journal =
        Journal::start(&sample.path.join("state"), None, move |why| complain.send(why).unwrap());
    for _ in 0..2 {
        journal.write(changed(&sample).unsaved(None).unwrap(), None);
        assert!(!journal.confirmation()());
    }
    assert_eq!(complaints.try_iter().count(), 1);
}
