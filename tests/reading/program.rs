//! Running `sideline` on some bytes.

use std::fs;

use assert_cmd::Command;

/// An annotated game in export format, with letters that Latin-1 has and ASCII lacks.
pub const SAMPLE: &str = r#"[Event "Café Régence"]
[Site "København"]
[Date "2024.03.07"]
[Round "1"]
[White "Müller, Jürgen"]
[Black "Peña, José"]
[Result "1-0"]

1. e4 e5 2. Nf3 $1 { Très solide. } 2... Nc6 (2... d6 3. d4 (3. Bc4 Be7) 3...
exd4) 3. Bb5 a6 4. O-O 1-0

"#;

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    Run {
        status: output.status.code().expect("no signal"),
        out: String::from_utf8_lossy(&output.stdout).into_owned(),
        err: String::from_utf8_lossy(&output.stderr).into_owned(),
        bytes: output.stdout,
    }
}

fn sideline(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sideline"));
    command.args(arguments.split(' '));
    command
}

pub fn run_on(name: &str, arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), input).unwrap();
    finish(sideline(arguments).arg(name).current_dir(&folder))
}

/// The input is the file `a.pgn`.
pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    run_on("a.pgn", arguments, input)
}

pub fn pipe(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    finish(sideline(arguments).arg("-").write_stdin(input.as_ref()))
}

/// The moves of each game in an export, a game a line.
pub fn movetexts(export: &str) -> Vec<String> {
    export.split("\n\n").skip(1).step_by(2).map(|moves| moves.replace('\n', " ")).collect()
}

pub fn encoded(text: &str, label: &str) -> Vec<u8> {
    match label {
        "utf-16le" => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "utf-16be" => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => {
            let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
            let (bytes, _, has_gaps) = encoding.encode(text);
            assert!(!has_gaps, "{label} cannot hold {text}");
            bytes.into_owned()
        }
    }
}
