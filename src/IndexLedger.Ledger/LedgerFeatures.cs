using IndexLedger.Ledger.Alerts;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Doubts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Live;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Oversight;
using IndexLedger.Ledger.Profiles;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Reporting;
using IndexLedger.Ledger.Shadowing;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;

// Every feature that has events or documents. Event types are listed to users in this order.
[assembly: Features(
    typeof(FactsFeature),
    typeof(PublishingFeature),
    typeof(IndicesFeature),
    typeof(CasesFeature),
    typeof(OversightFeature),
    typeof(OperationsFeature),
    typeof(SubscribersFeature),
    typeof(UsersFeature),
    typeof(IntakeFeature),
    typeof(DoubtsFeature),
    typeof(AlertsFeature),
    typeof(ProfilesFeature),
    typeof(ReportingFeature),
    typeof(ShadowingFeature),
    typeof(LiveFeature)
)]
