# What each route answers, under the name of its method. Each has one of:
#   rows: a page of that shape, also as a file     answer: that shape
#   result: {result: that shape, position}         media: a type that is not ours, with an example
# "body" is an example of the request. The status is 200 unless "statuses" says otherwise.

ListIndices: {rows: Index}
CreateIndex:
  result: IndexReady
  statuses: [201, 200]
  body: '{"id": "momentum", "rulebook": "momentum", "universe": "simulated", "base_date": "2023-03-17"}'
RetireIndex: {answer: Outcome, body: '{"reason": "It was a trial."}'}
GetLevels: {rows: Level, parameters: &oneDay {on: [2025-12-12, Only this day.]}}
ListLevels: {rows: Level, parameters: *oneDay}
GetConstituents:
  rows: Constituent
  parameters:
    from: [2025-12-01, "The first day of a period, in place of on. Each row then has a date."]
    to: [2025-12-12, The period's last day. By default the last one published.]
GetReview: {rows: Candidate, parameters: {all: ["true", "true gives every candidate, and not the selected alone."]}}
ListReviews: {rows: Review, parameters: {on: [2025-12-12, Only those held by this day.]}}
ListDivisors: {rows: DivisorChange, parameters: *oneDay}
Explain:
  rows: Explanation
  parameters: {security: [S0042, "Explains why this security is in or out, in place of the day's move."]}
GetPerformance: {rows: Performance}
Trace: {rows: LoggedEvent}
ListChanges: {rows: LevelChange}
ListNotices: {rows: Notice, parameters: *oneDay}
GetIntraday:
  rows: IntradayLevel
  parameters:
    on: [2025-12-12, The trading day. By default that of the instant.]
    all: ["true", "true gives every level of the day, and not the last alone."]
ListSubscriberFiles: {rows: ListedFile, parameters: *oneDay}
GetSubscriberFile:
  rows: FileRow
  parameters: {kind: [levels, "levels, constituents, next_open, pro_forma, actions or notices."]}
GetRulebook: {media: application/yaml, example: "name: Equal weight\nweigh:\n  - equal: {}\n"}
ListShippedRulebooks: {rows: ShippedRulebook}
GetShippedRulebook:
  media: application/yaml
  example: "name: Equal weight\nweigh:\n  - equal: {}\n"
  parameters: {name: [equal-weight, The rulebook's name.]}
GetRulebookSchema: {media: application/schema+json, example: '{"title": "IndexLedger rulebook", "type": "object"}'}
CheckRulebook: {rows: RulebookInput, body: '{"rulebook": "extends: equal-weight"}'}

ListLiveLevels: {rows: LiveLevel, streams: true}
GetLiveLevels:
  rows: LiveLevel
  streams: true
  parameters:
    on: &liveDay [2025-12-15, The trading day. By default the one after the last published.]
    from: [2025-12-15T14:30:00Z, The first instant.]
    to: [2025-12-15T15:00:00Z, The last instant.]
ListWildTicks: {rows: WildTick, parameters: {on: *liveDay}}
ReplayLiveLevels: {rows: ReplayedLevel, parameters: {on: *liveDay}}

ListCases: {rows: CaseSummary}
GetCase: {rows: CaseDay}
CastVote: {result: VoteCounted, body: '{"approve": true, "reason": "The exchange confirms the close."}'}
ReopenCase: {answer: Numbered, body: '{"reason": "A fund has complained."}'}
Propose:
  result: Proposed
  body: '{"kind": "force_out", "on": "2026-01-05", "security": "S0042", "reason": "Sanctions."}'
ListRecords: {rows: OversightRecord}
KeepRecord: {answer: Numbered, body: '{"kind": "complaint", "text": "The file of 2025-12-02 came late."}'}

GetPosition: {answer: Position}
Import: {answer: ImportSummary, body: "date,id,close\n2025-12-12,S0042,84.2\n"}
ListFindings: {rows: Finding}
Withdraw:
  answer: ImportSummary
  body: '{"kind": "prices", "id": "S0042", "date": "2025-12-02", "reason": "It did not trade."}'
StartCalculation: &run {answer: Job, statuses: [202], body: '{"indices": ["momentum"], "through": "2025-12-12"}'}
StartPublication: *run
StartRebuild: {answer: Job, statuses: [202]}
GetJob: {answer: Job, parameters: &job {id: [019b1444-6e00-7000-8000-000000000002, The job's id.]}}
ListHolds: {rows: Hold}
ReleaseDay: {result: DayReleased, body: '{"on": "2025-12-12", "reason": "The move is real."}'}
ListDoubts: {rows: Doubt}
ChooseValue: {answer: Outcome, body: '{"on": "2025-12-12", "id": "S0042", "take": "ours"}'}
ListAlerts: {rows: Alert}
ListInbox: {rows: InboxItem}
GetInboxItem: {rows: InboxRow, parameters: &item {number: [4, The inbox item's number.]}}
SettleInboxItem: {answer: ImportSummary, parameters: *item, body: '{"accept": true, "reason": "As agreed."}'}

FindSecurities:
  rows: Security
  parameters:
    text: [company 42, "Part of an id, a name or an identifier."]
    on: [2025-12-12, The day of the attributes. By default the latest.]
Join: {answer: ImportSummary, body: '{"id": "SIM", "into": "S0042", "reason": "They are one security."}'}
ListProfiles: {rows: Profile}
SaveProfile: {answer: Outcome, body: '{"name": "bank", "options": {"date-format": "dmy"}}'}
RemoveProfile: {answer: Outcome, parameters: {name: [bank, The profile's name.]}}

ListBaskets:
  rows: BasketRow
  parameters:
    name: [client-a, Gives the lines of this basket.]
    on: [2025-12-12, The day after whose close it holds.]
SubmitBaskets: {result: BasketsSubmitted, statuses: [202], body: "date,id,weight\n2025-12-19,S0042,1\n"}
Compare: {rows: ComparisonRow, parameters: &causes {on: [2025-12-02, "Gives that day's causes, in place of the days."]}}
CompareWithFiles: {rows: ComparisonRow, parameters: *causes, body: "date,level\n2025-12-12,1203.02\n"}
Tie: {answer: Outcome, body: '{"series": "official", "hold": true}'}
Untie: {answer: Outcome, parameters: {reason: [The contract has ended., Why.]}}

StartBacktest:
  answer: Job
  statuses: [202]
  body: '{"rulebooks": ["momentum"], "universe": "simulated", "vary": ["count=20,30"]}'
GetBacktest: {rows: Variant, parameters: *job}
GetBacktestLevels: {rows: VariantLevel, parameters: *job}
GetBacktestDoubts: {rows: Doubt, parameters: *job}
GetTearSheet: {media: text/html, example: "<!doctype html><title>Back-test</title>", parameters: *job}

ListEvents: {rows: FeedEvent, parameters: {limit: [100, "How many events: at most 1,000."]}}
GetLog:
  rows: LoggedEvent
  parameters:
    actor: [operator-1, Only what this person did.]
    kind: [decision, "fact, determination, decision, all, or a type of event."]
    from: [2025-12-01, Recorded from this date or instant.]
    to: [2025-12-12, Recorded through this date or instant.]
    text: [restated, Only sentences with this text.]
    last: [50, Only the latest so many.]
TakeCheckpoint: {answer: Checkpoint}
ExportBundle: {media: application/zip, example: The bytes of momentum-at-7512.zip}
StartVerification: {answer: Job, statuses: [202], body: '{"checkpoints": []}'}

ListUsers: {rows: User}
AddUser: {result: IssuedKey, statuses: [201], body: '{"name": "fund-1", "role": "reader", "indices": ["momentum"]}'}
RevokeUser: {answer: Outcome, parameters: {name: [fund-1, The user's name.], reason: [The contract has ended., Why.]}}
ListLicences: {rows: HeldGrant, parameters: {on: [2025-12-12, "Who held what on this day, in UTC. By default now."]}}
GrantLicence:
  answer: Outcome
  body: '{"kind": "user", "holder": "fund-1", "indices": ["equal"], "levels_only": true, "until": "2030-12-31"}'
EndLicence: {answer: Outcome, body: '{"kind": "user", "holder": "fund-1", "indices": ["equal"]}'}
ListWebhooks: {rows: Webhook}
AddWebhook: {result: IssuedSecret, statuses: [201], body: '{"url": "https://hooks.example.com/levels"}'}
EnableWebhook: &hook {answer: Position, parameters: {id: [019b1444-6e00-7000-8000-000000000001, The webhook's id.]}}
RemoveWebhook: *hook
