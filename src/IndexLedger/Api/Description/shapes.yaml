# The objects in answers. "members" names them in order: NAME? may be null, and NAME* may be null or absent.
# Each is defined under "own", or else in members.yaml. An open shape may have further members.

Index:
  members: >
    id name? rulebook universe? currency base_date base_value? published_through? price_return? total_return?
    net_return? ceases_after? methodology_review_due? launch_date? back_tested
  own:
    id: [string, momentum, The index's id]
    name: [string, Momentum 30, Its name]
    rulebook: [string, momentum, The name or file that its rulebook was given by]
    base_value: [number, 1000, Its first level]
    published_through: [date, 2025-12-12, The day of the levels shown]
    ceases_after: [date, 2030-12-31, "Its last day, once that is decided"]
    methodology_review_due: [date, 2026-06-30, When its rules are next to be reviewed]

Level:
  members: >
    index* currency* date price_return? total_return? net_return? divisor? carried version note? inherited back_tested
  own:
    carried: [integer, 0, "How many constituents had no close, and kept their last"]
    inherited: [boolean, false, Whether another calculator published it before a take-over]

Constituent:
  open: true
  members: >
    date* id name? shares price currency fx weight carried ticker? sector? divisor isin* cusip* sedol* figi* ric*
    back_tested
  own:
    date: [date, 2025-12-12, The close. Given for a period]
    carried: [boolean, false, "Whether it had no close, and kept its last"]

Candidate:
  open: true
  members: >
    id rank? score? weight? shares? outcome change? reason step? raw_weight? bound_by? reference_date
    implementation_date back_tested
  own:
    outcome: [string, selected, "selected, not_selected, excluded, dropped or joined"]
    change: [string, added, "added, kept or deleted"]
    reason: [string, "rank 4, within the first 24", Why it is in or out]
    step: [string, buffer, The step that decided it]
    raw_weight: [number, 0.0391, Its weight before any limit]
    bound_by: [string, the cap of 5%, The limit that set its weight]

Review:
  members: date reference_date status back_tested
  own:
    date: [date, 2025-12-19, The day of implementation]
    status: [string, pro forma, implemented or pro forma]

DivisorChange:
  members: date when before after cause security? back_tested
  own:
    when: [string, before open, before open or after close]
    before: [number, 831007.12, The divisor before]
    after: [number, 830214.77, The divisor after]
    cause: [string, a special dividend of S0042, What changed it]
    security: [string, S0042, The security concerned]

Explanation:
  members: kind* id* weight* return* points* dividend_points* total_return_points* date* step* value* detail? back_tested
  own:
    kind: [string, price, For a day's move. What moved it]
    return: [number, 0.012, For a day's move. The security's return]
    points: [number, 0.5016, For a day's move. Points of price return]
    dividend_points: [number, 0, For a day's move. Its dividend in index points]
    total_return_points: [number, 0, For a day's move. What its dividend adds to total return]
    step: [string, rank, For a security. The input or the step]
    value: [string, selected, For a security. What the step gave]
    detail: [string, "rank 4, within the first 24", In words]

Performance:
  members: >
    period from annualised price_return? total_return? net_return? volatility? max_drawdown? turnover?
    includes_back_test to year? includes_inherited benchmark* benchmark_return* benchmark_price_return*
    benchmark_net_return* excess_return* benchmark_volatility* benchmark_max_drawdown* tracking_error* beta* back_tested
  own:
    period: [string, 1 year, The period's name]
    price_return: [number, 0.101, "The return without dividends, as a fraction"]
    total_return: [number, 0.119, The return with dividends]
    net_return: [number, 0.114, The same after withholding tax]
    includes_back_test: [boolean, false, Whether any of its days is before the launch]
    to: [date, 2025-12-12, The close at which the period ends]
    year: [integer, 2025, Set for a calendar year]
    includes_inherited: [boolean, false, Whether any of its days is before a take-over]
    benchmark: [string, equal, What it is compared with]
    benchmark_price_return: [number, 0.079, The benchmark's return without dividends]
    benchmark_net_return: [number, 0.092, The benchmark's return after withholding tax]
    benchmark_volatility: [number, 0.158, "The benchmark's, annualised"]
    benchmark_max_drawdown: [number, -0.11, The benchmark's]

LevelChange:
  members: >
    index date change earlier_price_return? later_price_return? earlier_total_return? later_total_return?
    earlier_net_return? later_net_return? impact_bp? case? back_tested
  own:
    change: [string, restated, "restated, retracted, or how many days are new"]
    earlier_price_return: [number, 1203.02, At the earlier position]
    later_price_return: [number, 1204.51, At the later position]
    earlier_total_return: [number, 1266.46, At the earlier position]
    later_total_return: [number, 1268.03, At the later position]
    earlier_net_return: [number, 1247.06, At the earlier position]
    later_net_return: [number, 1248.61, At the later position]

Notice:
  members: date kind notice back_tested
  own:
    kind: [string, restated, "A case's outcome, or the kind of the engine's notice"]

IntradayLevel:
  members: date time level high low traded back_tested
  own:
    high: [number, 1206.4, The highest level until then]
    low: [number, 1199.75, The lowest level until then]
    traded: [integer, 29, How many constituents have had a tick]

LiveLevel:
  members: index date time level status priced fresh position* back_tested*
  own:
    status: [string, live, "live, partial or stale"]
    priced: [number, 1, The share of the opening weight that has had a tick]
    fresh: [number, 0.97, The share that has had one lately]

WildTick:
  members: date time id price expected limit position back_tested
  own:
    expected: [number, 8.42, The median of the three ticks before it]
    limit: [number, 0.1, "The largest move that is believed, as a fraction"]

ReplayedLevel:
  members: >
    date time level replayed_level? status replayed_status? agrees position baskets_position ticks_position back_tested
  own:
    replayed_level: [number, 1203.87, As worked out again]
    status: [string, live, As it was sent]
    replayed_status: [string, live, As worked out again]
    agrees: [boolean, true, Whether the two are the same]
    baskets_position: [integer, 7490, Where the basket was read]
    ticks_position: [integer, 7511, Where the ticks were read]

ListedFile:
  members: date kind version retracted name url back_tested
  own:
    kind: [string, levels, "levels, constituents, next_open, pro_forma, actions or notices"]
    retracted: [boolean, false, Whether the day was taken back]
    name: [string, momentum_2025-12-12_levels.v1, "The file's name, without its extension"]
    url: [string, "/api/v1/indices/momentum/files/levels?on=2025-12-12&format=csv", Where its latest version is served]

FileRow:
  open: true
  members: >
    index date version note? currency* return_type* ticker* level* official* divisor* dividend_points* id* name* shares*
    price* fx* weight* carried* sector* implementation_date* target_weight* ex_date* type* amount* ratio* other*
    announced* effective_date* kind* notice* back_tested
  own:
    return_type: [string, price_return, "In levels. price_return, total_return or net_return"]
    level: [number, 1204.5127, In levels. At full precision]
    official: [string, "1204.51", In levels. To two decimals]
    dividend_points: [number, 0, In levels. The day's dividends]
    carried: [boolean, false, "In constituents. Whether it had no close, and kept its last"]
    target_weight: [number, 0.035, In pro_forma. The weight that the review set]
    ex_date: [date, 2025-12-18, In actions]
    type: [string, dividend, In actions. The type of action]
    amount: [number, 0.42, In actions. Cash for each share]
    ratio: [number, 2, In actions. New shares for one old]
    other: [string, S0107, "In actions. The child, acquirer or successor"]
    effective_date: [date, 2025-12-12, In notices]
    kind: [string, restated, In notices]

ShippedRulebook:
  members: name title? universe? currency base_date? launch_date? description?
  own:
    name: [string, equal-weight, What to give as a rulebook]
    title: [string, Equal weight, Its title]
    description: [string, Every member of a universe at the same weight., What it does]

RulebookInput:
  members: input kind name? required
  own:
    input: [string, closing prices, In words]
    kind: [string, prices, The kind of fact]
    name: [string, "", "The field, series or universe, if any"]
    required: [boolean, true, Whether the index stops without it]

CaseSummary:
  members: case index kind status first_date? days? max_impact_bp? age_days? raised_by verdict? summary
  own:
    kind: [string, recalculation, recalculation or proposal]
    status: [string, restated, "open, restated, kept, withdrawn, approved or rejected"]
    days: [integer, 1, How many days of levels differ]
    age_days: [integer, 2, How old the error was when it was assessed]
    raised_by: [string, operator-1, Who made the correction or the proposal]
    verdict: [string, The error is above the threshold., What the policy says]
    summary: [string, the close of S0042 on 2025-12-02 changes from 8.42 to 84.2, The cause or the ruling]

CaseDay:
  members: >
    case index status date published_price_return* corrected_price_return* published_total_return*
    corrected_total_return* published_net_return* corrected_net_return* without_price_return* with_price_return*
    without_total_return* with_total_return* without_net_return* with_net_return* impact_bp other_currencies back_tested
  own:
    status: [string, restated, The case's status]
    published_price_return: [number, 1203.02, In a recalculation]
    corrected_price_return: [number, 1204.51, In a recalculation]
    published_total_return: [number, 1266.46, In a recalculation]
    corrected_total_return: [number, 1268.03, In a recalculation]
    published_net_return: [number, 1247.06, In a recalculation]
    corrected_net_return: [number, 1248.61, In a recalculation]
    without_price_return: [number, 1203.02, In a proposal. Under the current rules]
    with_price_return: [number, 1204.51, In a proposal. As proposed]
    without_total_return: [number, 1266.46, In a proposal. Under the current rules]
    with_total_return: [number, 1268.03, In a proposal. As proposed]
    without_net_return: [number, 1247.06, In a proposal. Under the current rules]
    with_net_return: [number, 1248.61, In a proposal. As proposed]
    other_currencies: [string, EUR 1101.20 to 1102.56, The same day in the index's other currencies]

OversightRecord:
  members: record index kind date party? follows? recorded_by text
  own:
    record: [integer, 3, Its number]
    kind: [string, complaint, "methodology_review, consultation or complaint"]
    party: [string, fund-1, Who raised it]
    follows: [integer, 2, The record that it answers]
    recorded_by: [string, operator-1, Who recorded it]
    text: [string, The file of 2025-12-02 came late., The record]

FeedEvent:
  members: position known_from recorded_at type index? restated_under_case? back_tested? event data?
  own:
    restated_under_case: [integer, 2, The case under which the day was restated]
    data: [json, '{"date": "2025-12-12"}', "The event, as the bundle format describes its type"]

LoggedEvent:
  members: part* position known_from recorded_at actor kind type stream facts_position? event back_tested*
  own:
    part: [string, rules, In a trace. What the event is to the level]
    kind: [string, determination, "fact, determination or decision"]

Security:
  open: true
  members: id name? ticker? sector? country? exchange? formerly? joined_into? isin* cusip* sedol* figi* ric*
  own:
    country: [string, US, An ISO 3166 code]
    exchange: [string, XNYS, A market identifier code]
    formerly: [string, OLD before 2024-06-03, Its earlier identifiers]
    joined_into: [string, S0107, The id that it was joined to]

Profile:
  members: profile options saved_by position
  own:
    profile: [string, bank, Its name]
    options: [string, --date-format dmy, As on the command line]
    saved_by: [string, operator-1, Who saved it]

Finding:
  members: date id* kind finding through*
  own:
    kind: [string, jump, The kind of finding]

Doubt:
  members: variant* date kind id? impact_bp? of* doubt* text* released* ids* back_tested*
  own:
    kind: [string, jump, The kind of doubt]
    of: [string, level, Whether the basis points are of the level or of the weight]
    doubt: [string, "S0042 moved +100.0%, which no action explains.", For an index. In words]
    text: [string, "S0042 moved +100.0%, which no action explains.", For a back-test. In words]
    released: [string, "operator-1: a real move", "Who released the day, and why"]

Hold:
  members: >
    index date held_at can_be_released reasons would_be_price_return? would_be_total_return? would_be_net_return? ids
  own:
    held_at: [instant, 2025-12-12T21:30:05Z, Since when]
    can_be_released: [boolean, true, False where the day cannot be calculated at all]
    reasons: [string, "S0042 moved +100.0%, which no action explains.", What holds it]
    would_be_price_return: [number, 1246.3, If it were released]
    would_be_total_return: [number, 1312.02, If it were released]
    would_be_net_return: [number, 1291.92, If it were released]

Alert:
  members: kind subject date alert
  own:
    kind: [string, overdue, The kind of alert]
    subject: [string, momentum, The index or the calendar]
    alert: [string, momentum has not published 2025-12-12., In words]

InboxItem:
  members: item received_at supplier files status rows reason
  own:
    item: [integer, 4, Its number]
    received_at: [instant, 2025-12-12T21:30:05Z, When it came]
    supplier: [string, vendor-a, Who sent it]
    files: [string, closes.csv, The files' names]
    status: [string, waiting, waiting or refused]
    rows: [integer, 2, How many rows wait]

InboxRow:
  members: fact as_read
  own:
    fact: [string, the weight of S0042, What the row is about]
    as_read: [string, "0.35", What it says]

BasketRow:
  members: basket date announced? by* securities* id* weight* shares* factor*
  own:
    basket: [string, client-a, The basket's name]
    by: [string, weight, In the list. weight or shares]
    securities: [integer, 25, In the list. How many it holds]
    factor: [number, 0.8, A weighting or capping factor]

ComparisonRow:
  members: date ours? theirs? gap_bp? break* break_bp* looks_like* ids* tracking_error* kind* id* detail* back_tested
  own:
    ours: [number, 1204.51, "Our level; for a cause, our figure"]
    theirs: [number, 1203.02, "Their level; for a cause, their figure"]
    gap_bp: [number, 12.4, Above zero where ours is higher]
    break: [string, one_day_error, What kind of break the day has]
    break_bp: [number, 12.4, The break's size]
    looks_like: [string, A one-day error of +12.40 bp of price return., The break in words]
    kind: [string, price, For a cause. What differs]
    detail: [string, the price of S0042 is 84.2 in ours and 81.2 in theirs, For a cause. In words]

Variant:
  members: >
    variant from? through? annualised? return? volatility? sharpe? max_drawdown? turnover? benchmark_return?
    excess_return? tracking_error? beta? members? top_ten? largest_weight? effective_count? doubts stopped
  own:
    return: [number, 0.119, As a fraction]
    sharpe: [number, 0.7, The Sharpe ratio]
    members: [number, 30, The mean count at month ends]
    top_ten: [number, 0.41, The mean weight of the ten largest]
    largest_weight: [number, 0.05, The largest weight of any security]
    effective_count: [number, 27.4, One over the sum of squared weights]
    doubts: [integer, 0, How many doubts its data raised]
    stopped: [boolean, false, Whether it stopped before the end]

VariantLevel:
  members: variant date price_return total_return net_return

User:
  members: name role added_at added_by through_the_service revoked_at? indices licence?
  own:
    name: [string, fund-1, The person or program]
    role: [string, reader, "reader, operator, committee, admin or client"]
    added_at: [instant, 2025-06-02T09:00:00Z, When the key was issued]
    added_by: [string, admin-1, Who issued it]
    through_the_service: [boolean, true, False where the database's owner issued it]
    revoked_at: [instant, 2025-12-12T09:00:00Z, When it was revoked]
    indices: [string, "", Those for which a client submits baskets]
    licence: [string, the levels of momentum, What a limited reader holds]

HeldGrant:
  members: kind holder index content until? limited granted_at granted_by ended_at? position
  own:
    kind: [string, user, "user, webhook or folder"]
    holder: [string, fund-1, Its name or id]
    index: [string, momentum, "The index, or * for all"]
    content: [string, levels, levels or constituents]
    until: [date, 2030-12-31, "The last day, in UTC"]
    limited: [boolean, true, "False for a holder with no licence, which has everything"]
    granted_at: [instant, 2025-06-02T09:00:00Z, When it was granted]
    granted_by: [string, admin-1, Who granted it]
    ended_at: [instant, 2025-12-12T09:00:00Z, When it was ended or replaced]

Webhook:
  members: >
    id host alerts queued_through state last_delivered? failures failing_since? last_failure? paused_until? licence?
  own:
    id: [string, 019b1444-6e00-7000-8000-000000000001, Its id]
    host: [string, hooks.example.com, The host of its address]
    alerts: [boolean, false, Whether it also hears of all that needs a person]
    queued_through: [integer, 7512, The position through which its deliveries are queued]
    state: [string, failing, "active, failing, paused or disabled"]
    last_delivered: [instant, 2025-12-11T21:30:06Z, Its last success]
    failures: [integer, 3, Since then]
    failing_since: [instant, 2025-12-12T21:30:06Z, The first of them]
    last_failure: [string, answered 500, The last of them]
    paused_until: [instant, 2025-12-12T21:35:00Z, Nothing is sent before then]
    licence: [string, the levels of momentum, What it is limited to]

# Answers that are not tables

Position:
  members: position

Problem:
  members: type* title status detail instance* errors* traceId*
  own:
    type: [string, "https://tools.ietf.org/html/rfc9110#section-15.5.5", Names the status]
    title: [string, Not Found, The status in words]
    status: [integer, 404, The HTTP status]
    detail: [string, "There is no index 'momentun' at position 7512. Valid choices: momentum.", The cause]
    instance: [string, /api/v1/indices/momentun/levels, The path that was asked for]
    errors: ["json[]", '{"file": "closes.csv", "line": 3, "cause": "a value is needed"}', Each bad row or mistake]
    traceId: [string, 00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-00, For finding it in the log]

Job:
  members: id kind status queued_at summary* result*
  own:
    id: [string, 019b1444-6e00-7000-8000-000000000002, Its id]
    kind: [string, publish, "publish, calculate, rebuild, verify or backtest"]
    status: [string, done, "queued, running, done or failed"]
    queued_at: [instant, 2025-12-12T21:30:05Z, When it was started]
    summary: [string, Published 1 day., "What it did, or why it failed"]
    result: [json, '{"indices": [{"id": "momentum", "days": 1}]}', "Its figures, which depend on its kind"]

ImportSummary:
  members: position files added unchanged corrected corrections finding_count findings would_open
  own:
    files: ["FileRead[]", "", How each file was read]
    added: [integer, 499, New facts]
    unchanged: [integer, 0, Facts that the ledger had already]
    corrected: [integer, 1, Facts that were changed or withdrawn]
    corrections: ["string[]", the close of S0042 on 2025-12-02 changes from 8.42 to 84.2, The first 100 in words]
    finding_count: [integer, 1, How many likely mistakes were found]
    findings: ["Finding[]", "", The first 100]
    would_open: ["CasePreview[]", "", In a dry run. The cases that it would open]

FileRead:
  members: name sha256 kind rows notes set_aside set_aside_count supplier* open_end*
  own:
    name: [string, closes.csv, The file's name]
    sha256: [string, 8a9d087448a4242d80e5c498a1c18f2a94184daf7a3e2ec4132413a82f390645, Of its bytes]
    kind: [string, prices, The kind of facts in it]
    rows: [integer, 500, The rows that were read]
    notes: ["string[]", UTF-8 text separated by commas, What was taken for granted]
    set_aside: ["SetAsideRow[]", "", The first 100 rows that were left out]
    set_aside_count: [integer, 1, How many were]
    supplier: [string, vendor-a, Who sent it]
    open_end: [OpenEnd, "", Set where its last line has no line break]

SetAsideRow:
  members: line reason
  own:
    line: [integer, 17, In the file]
    reason: [string, no ticker, Why it was left out]

OpenEnd:
  members: line last_cell looks_cut
  own:
    line: [integer, 501, The last line]
    last_cell: [string, "84.2", Its last cell]
    looks_cut: [boolean, false, Whether the file seems to be cut short]

CasePreview:
  members: index status first_date* max_impact_bp* verdict_reason* doubts*
  own:
    status: [string, open, What the policy would make of it]
    verdict_reason: [string, The committee decides., Why]
    doubts: ["string[]", "2025-12-02: S0042 moved +900.0%.", Signs that the correction is itself wrong]

IndexReady:
  members: id base_date notes name* launch_date replaces first_review*
  own:
    id: [string, momentum, The index's id]
    name: [string, Momentum 30, Its name]
    notes: ["string[]", No candidate has a volume., What to know before calculating it]
    replaces: [boolean, false, Whether it takes the place of one that never published]
    first_review: [FirstReview, "", In a dry run]

FirstReview:
  members: dates funnel constraints selected
  own:
    dates: [ReviewDates, "", Its dates]
    funnel: ["FunnelStage[]", "", How many candidates each step left]
    constraints: ["string[]", the cap of 5% bound 2 securities, The limits that bound]
    selected: ["FirstConstituent[]", "", The first basket]

ReviewDates:
  members: scheduled reference implementation basket*
  own:
    scheduled: [date, 2023-03-17, The day that the schedule names]
    reference: [date, 2023-02-28, The day whose data it reads]
    implementation: [date, 2023-03-17, The day after whose close it takes effect]
    basket: [string, client-a 2023-03-17 5f2b9c0e4d7a1836, The supplied basket that it takes]

FunnelStage:
  members: step remaining
  own:
    step: [string, universe, The step]
    remaining: [integer, 500, The candidates left after it]

FirstConstituent:
  members: id rank* score* weight shares reason
  own:
    reason: [string, "rank 4, within the first 30", Why it is in]

DayReleased:
  members: date reason covers* doubts*
  own:
    covers: ["string[]", jump S0042 from 40 to 80, The evidence that the release accepts]
    doubts: ["string[]", "S0042 moved +100.0%, which no action explains.", The doubts in words]

VoteCounted:
  members: case status votes quorum notice*
  own:
    status: [string, restated, The case's status after the vote]
    votes: [integer, 2, The votes on this side]

Proposed:
  members: case* proposal
  own:
    proposal: [Proposal, "", What is put to the committee]

Proposal:
  members: date ruling reason effect quorum announce* person*
  own:
    date: [date, 2026-01-05, The day from which it has effect]
    ruling: [json, '{"$": "forcing", "security": "S0042", "in": false}', "The ruling, whose member $ names its kind"]
    effect: [SimulatedEffect, "", What it would do]
    announce: [date, 2025-12-19, Readers see it once this day is published]
    person: ["string[]", oid 5d1e, The ids of a proposer who signed on through a provider]

SimulatedEffect:
  members: method days baskets warnings* amendment*
  own:
    method: [string, At the open of 2025-12-15., How it was simulated]
    days: ["DayImpact[]", "", The levels as they are and as proposed]
    baskets: ["BasketImpact[]", "", The baskets that would differ]
    warnings: ["string[]", The ruling changes nothing., What the committee should know]
    amendment: [AmendmentEffect, "", Set for an amendment]

DayImpact:
  members: date was* now* converted*
  own:
    was: [Levels, "", Under the current rules]
    now: [Levels, "", As proposed]
    converted: ["json[]", '{"currency": "EUR"}', The same in each other currency]

Levels:
  members: price_return total_return net_return

BasketImpact:
  members: date added removed turnover
  own:
    added: ["string[]", S0107, The securities that would join]
    removed: ["string[]", S0042, Those that would leave]

AmendmentEffect:
  members: changes diff reviewed_on* securities sectors current* proposed*
  own:
    changes: ["string[]", count from 30 to 40, Rule by rule]
    diff: [string, "- count: 30\n+ count: 40", Of the rulebooks as YAML]
    reviewed_on: [date, 2025-12-12, The day on which a review was tried under each]
    securities: ["WeightMove[]", "", Those whose weight moves]
    sectors: ["WeightMove[]", "", Those whose weight moves]
    current: [TrialFigures, "", Over the past year]
    proposed: [TrialFigures, "", Over the past year]

WeightMove:
  members: id name* current proposed
  own:
    current: [number, 0.0347, The weight now]
    proposed: [number, 0.026, The weight as proposed]

TrialFigures:
  members: from through return* volatility* max_drawdown turnover
  own:
    return: [number, 0.119, Of total return]

BasketsSubmitted:
  members: item baskets findings notes
  own:
    item: [integer, 4, The inbox item under which they wait]
    baskets: ["string[]", "the basket client-a of 2025-12-19: 25 securities by weight", Each in words]
    findings: ["string[]", The basket has a turnover of 60%., What looks wrong]
    notes: ["string[]", weights that add up to 100 are in percent, How the files were read]

IssuedKey:
  members: name role key
  own:
    name: [string, fund-1, The user]
    role: [string, reader, What the key allows]
    key: [string, il_example, "The key, shown this once"]

IssuedSecret:
  members: id secret
  own:
    id: [string, 019b1444-6e00-7000-8000-000000000001, The webhook's id]
    secret: [string, whsec_example, "The signing secret, shown this once"]

Checkpoint:
  members: position hash recorded_at signature
  own:
    hash: [string, 25678a6ce72e411bda9bc39ef57f8a3db6a6bcc87bebd7b30adf0b4cef4210de, The head of the hash chain]
    signature: [Signature, "", Over the position and the hash]

Signature:
  members: public_key value
  own:
    public_key: [string, 3059301306072a8648ce3d0201, "A SubjectPublicKeyInfo, in hex"]
    value: [string, 1639e72487cd5bf607cc6355, "ECDSA on P-256, in hex"]

Outcome:
  members: result position
  own:
    result: [string, momentum, "What was done in words, or the name of what it was done to"]

Numbered:
  members: result position
  own:
    result: [integer, 2, The number of the case or the record]
