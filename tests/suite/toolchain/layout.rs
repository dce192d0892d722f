use serde_json::{Value, json};

use super::assert_one_error;
use crate::support::Project;

fn project() -> Project {
    Project::new(&[("api.st", include_str!("../../fixtures/c_interface/api.st"))])
}

#[test]
fn the_drawing_shows_padding_bits_and_overlaps() {
    let script = "for type in Point Frame View Row Label Servo; do ferrule layout api.st --target arm-linux-gnueabihf --type $type; echo; done";
    insta::assert_snapshot!(project().shell(script).succeeds());
}

#[test]
fn json_lists_offsets_sizes_and_bits() {
    let layout = |arguments: &str| -> Value {
        let text = project().shell(&format!("ferrule layout api.st --json {arguments}")).succeeds();
        serde_json::from_str(&text).expect("it is JSON")
    };
    let members = json!([
        {"name": "id", "offset": 0, "size": 1},
        {"name": "value", "offset": 1, "size": 4},
        {"name": "scale", "offset": 7, "size": 8},
        {"name": "ready", "offset": 15, "size": 1, "bit": 0},
        {"name": "broken", "offset": 15, "size": 1, "bit": 6},
    ]);
    assert_eq!(layout("--type FRAME"), json!({"name": "Frame", "size": 16, "align": 1, "members": members}));
    assert_eq!(layout("--type Node --target aarch64-linux-gnu")["size"], 24);
    assert_eq!(layout("--type Node --target thumbv6m-none-eabi")["size"], 12);
    assert_eq!(
        layout("--type 'WSTRING[4]'"),
        json!({"name": "WSTRING[4]", "size": 10, "align": 2, "members": []})
    );
    assert_eq!(layout("--type ton")["members"][0]["name"], "IN");
}

#[test]
fn an_unknown_type_gets_a_suggestion() {
    let messages = project().ferrule(&["layout", "api.st", "--type", "Frme"]).fails(1);
    assert_one_error(&messages, &["no type named `Frme`", "did you mean `Frame`?"]);
}
