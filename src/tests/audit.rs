//! The export, as a spreadsheet would open it.

use proptest::prelude::*;

use super::support::*;
use crate::{directory::people::Superuser, server::audit_export::csv_cell};

fn cells(text: &str, delimiter: u8) -> Vec<Vec<String>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    reader.deserialize().map(Result::unwrap).collect()
}

#[tokio::test]
async fn the_export_holds_every_matching_event_with_formulas_disarmed() {
    let site = TestSite::new().await;
    let owner = site.signed_in(OWNER).await;
    site.signed_in(STRANGER)
        .await
        .post("/api/account/ask", &[("note", "=HYPERLINK(\"x\"),1")])
        .await;
    let many: Vec<_> = (0..4500).map(|n| email(&format!("p{n}@example.org"))).collect();
    site.state.people.import(&Superuser::command_line(), &many).await.unwrap();

    assert_eq!(cells(&owner.get("/api/admin/audit.csv").await.text, b',').len(), 1 + 3 + 4500);
    let rows = cells(
        &owner
            .get("/api/admin/audit.csv?kind=access_requested&person=&from=2027-01-15&to=2027-01-15")
            .await
            .text,
        b',',
    );
    assert_eq!(
        rows[1..],
        [[
            "2027-01-15T08:00:00Z",
            "access_requested",
            STRANGER.email,
            STRANGER.email,
            "'=HYPERLINK(\"x\"),1",
            "127.0.0.1"
        ]]
    );
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_cell_starts_a_formula_and_only_apostrophes_are_added(text in "[=+@a;,\" \t\r\n-]{0,12}") {
        let row = format!("\"x\",{}", csv_cell(&text));
        prop_assert_eq!(cells(&row, b',')[0][1].replace('\'', ""), text);
        for cell in [b',', b';', b'\t'].into_iter().flat_map(|delimiter| cells(&row, delimiter)).flatten() {
            prop_assert!(!cell.trim_start().starts_with(['=', '+', '-', '@']), "{}", row);
        }
    }
}
