using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Files.Input;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Alerts;
using IndexLedger.Ledger.Calculating;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Doubts;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Intake;
using IndexLedger.Ledger.Licensing;
using IndexLedger.Ledger.Live;
using IndexLedger.Ledger.Operations;
using IndexLedger.Ledger.Oversight;
using IndexLedger.Ledger.Profiles;
using IndexLedger.Ledger.Shadowing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Subscribers;
using IndexLedger.Ledger.Users;
using Microsoft.Extensions.Logging.Abstractions;

namespace IndexLedger.Tests.Release;

/// <summary>
/// A short history of a simulated market in which every type of event occurs. The frozen ledger of each format is made
/// from it.
/// </summary>
internal static class SampleLedger
{
    public static async Task WriteAsync(TestLedger ledger)
    {
        var market = MakeMarket();
        await AddAndRemoveUserAndWebhookAsync(ledger);
        await PublishFirstDaysAsync(ledger, market);
        await CorrectAsync(ledger);
        await GovernAsync(ledger);
        await WithdrawAsync(ledger);
        await UseTheInboxAsync(ledger);
        await HoldAndReleaseAsync(ledger, market);
        await TakeOverAsync(ledger);
        await SendLiveLevelsAsync(ledger);
        await LicenseAsync(ledger);
    }

    private static async Task LicenseAsync(TestLedger ledger)
    {
        var admin = new Actor("admin-1", Role.Admin);
        var reader = new AddUser(admin, "reader-2", Role.Reader) { Indices = ["equal"], Until = Day("2099-12-31") };
        await ledger.Session.SendAsync<Recorded<IssuedKey>>(reader);
        var folder = new Holder(HolderKind.Folder, "simulated");
        await ledger.Session.SendAsync<Recorded<string>>(
            new GrantLicence(admin, folder, [new Grant("fee", Content.Levels)], "simulated")
        );
    }

    private static async Task SendLiveLevelsAsync(TestLedger ledger)
    {
        var time = Instant.FromUtc(2021, 6, 30, 14, 30);
        await ledger.ImportAsync(FactSet.Of([new Tick(time, "A", 64), new Tick(time.PlusTicks(-1), "A", 640)]));
        await new LiveCalculator(ledger.Session.Ledger, Assert.Fail).StepAsync(time, Cancellation);
    }

    /// <summary>A client's index, from a basket and a divisor, which is tied for a while.</summary>
    private static async Task TakeOverAsync(TestLedger ledger)
    {
        var clerk = TestLedger.Operator;
        var session = ledger.Session;
        await ledger.ImportAsync("date,basket,id,shares,factor\n2021-06-21,client,A,20,0.5\n2021-06-21,client,B,18,");
        const string Yaml =
            "{extends: supplied, universe: client, take_over: {divisor: 0.999, total_return: 1500, history: "
            + "{price_return: simulated}}}";
        await ledger.CreateAsync("client", RulebookFile.Parse(Yaml, "client.yaml"));
        await session.SendAsync<Recorded<IssuedKey>>(
            new AddUser(new Actor("admin-1", Role.Admin), "client-1", Role.Client) { Indices = ["client"] }
        );

        var file = InputFile.Of(
            "basket.csv",
            "date,id,weight,announced\n2021-06-25,A,0.6,2021-06-23\n2021-06-25,D,0.4,2021-06-23"u8.ToArray()
        );
        var submitted = await session.SendAsync<Recorded<BasketsSubmitted>>(
            new SubmitBaskets(new Actor("client-1", Role.Client), "client", [file], new ReadOptions())
        );
        await session.SendAsync<Recorded<ImportResult>>(
            new SettleInboxItem(clerk, submitted.Result.Item, Accepts: true, "simulated"),
            durable: true
        );
        await session.SendAsync<Recorded<string>>(new TieIndex(clerk, "client", "simulated"));
        await ledger.CalculateAsync("2021-06-29");
        await session.SendAsync<Recorded<string>>(new TieIndex(clerk, "client", Series: null, "simulated"));
    }

    private static async Task WithdrawAsync(TestLedger ledger)
    {
        await ledger.CorrectAsync(new CorporateAction(Day("2021-06-07"), "A", ActionType.Split, Ratio: 10));
        await ledger.WithdrawAsync((await ledger.CasesAsync())[^1].Number);
    }

    private static async Task UseTheInboxAsync(TestLedger ledger)
    {
        var session = ledger.Session;
        var revised = new InputRead(FactSet.Of([new Close(Day("2021-06-01"), "D", 21)]), Files: []);
        await session.SendAsync<Recorded<FilesReceived>>(new ReceiveFiles(revised));
        await session.SendAsync<Recorded<ImportResult>>(
            new SettleInboxItem(TestLedger.Operator, 1, Accepts: false, "simulated")
        );
        await session.SendAsync<Recorded<int>>(new RefuseFiles("inbox", ["simulated.csv"], "It is empty.", []));

        await ledger.CheckAsync("second", "date,id,close\n2021-06-01,D,22\n");
        await session.SendAsync<Recorded<string>>(
            new ChooseValue(TestLedger.Operator, Day("2021-06-01"), "D", IsRate: false, ChooseValue.Ours)
        );
        var options = new Dictionary<string, string> { ["date-format"] = "dmy" };
        await session.SendAsync<Recorded<string>>(new SaveProfile(TestLedger.Operator, "simulated", options));
        await session.SendAsync<Recorded<List<Alert>>>(new RaiseAlerts());
    }

    private static async Task AddAndRemoveUserAndWebhookAsync(TestLedger ledger)
    {
        var admin = new Actor("admin-1", Role.Admin);
        var session = ledger.Session;
        await session.SendAsync<Recorded<IssuedKey>>(new AddUser(admin, "reader-1", Role.Reader));
        await session.SendAsync<Recorded<string>>(new RevokeUser(admin, "reader-1", "simulated"));
        var added = await session.SendAsync<Recorded<Webhook>>(new AddWebhook(admin, "http://localhost/simulated"));
        await session.SendAsync<Recorded<Webhook>>(new RemoveWebhook(admin, added.Result.Id));
    }

    private static SmallMarket MakeMarket() =>
        new SmallMarket("2021-05-24", "2021-06-30")
            .Stock("A", 60)
            .Stock("B", 40)
            .Stock("C", 10)
            .Stock("D", 20, member: false)
            .From("2021-05-27", "A", 63)
            .From("2021-06-02", "B", 20.5m)
            .From("2021-06-29", "C", 15)
            .Field("A", "grade", 71.5)
            .Action("2021-05-26", "A", ActionType.Dividend, amount: 0.4m)
            .Action("2021-06-09", "C", ActionType.SpecialDividend, amount: 0.5m)
            .Action("2021-06-17", "A", ActionType.ReferencePrice, price: 62.5m)
            .Add(
                new CorporateAction(Day("2021-06-18"), "C", ActionType.Dividend, Amount: 0.1m)
                {
                    SplitsThrough = Day("2021-06-30"),
                },
                new Tick(Instant.FromUtc(2021, 6, 23, 14, 30), "A", 64),
                new FxRate(Day("2021-05-24"), "EUR", 0.9m, 0.91m),
                new InterestRate(Day("2021-05-24"), "cash", 0.01m),
                new SeriesLevel(Day("2021-05-24"), "simulated", 1000),
                new CorporateAction(Day("2021-06-16"), "B", ActionType.Dividend, Amount: 0.1m) { Per = TermsPer.Old },
                new MemberRemoved(Day("2021-06-30"), "u", "B", Day("2021-05-24")) { Announced = Day("2021-06-24") }
            );

    private static async Task PublishFirstDaysAsync(TestLedger ledger, SmallMarket market)
    {
        await ledger.ImportAsync(market.Facts.Until(Day("2021-06-25")));
        await ledger.CreateAsync("equal", SmallMarket.Rulebook("extends: price-weighted", "2021-05-25"));
        await ledger.Session.SendAsync<Recorded<string>>(new RetireIndex(TestLedger.Operator, "equal", "simulated"));
        await ledger.CreateAsync(
            "equal",
            SmallMarket.Rulebook(
                "{extends: equal-weight, schedule: {reference: second friday}, deadline: '18:00', hold: "
                    + "{missing_weight: 100%}}",
                "2021-05-24"
            )
        );
        await ledger.CreateAsync(
            "fee",
            RulebookFile.Parse("{underlying: equal, derived: {type: decrement, fee: 2%}}", "fee.yaml")
        );
        await ledger.CalculateAsync("2021-06-04");
    }

    /// <summary>
    /// A missed split that is kept, absorbed and in the end restated; then a day on which the market proves to have
    /// been closed.
    /// </summary>
    private static async Task CorrectAsync(TestLedger ledger)
    {
        await ledger.CorrectAsync(new CorporateAction(Day("2021-06-02"), "B", ActionType.Split, Ratio: 2));
        await ledger.VoteAsync(1, approves: false);
        await ledger.CalculateAsync("2021-06-08");
        await ledger.Session.SendAsync<Recorded<int>>(new ReopenCase(TestLedger.Member, 1, "simulated"), durable: true);
        await ledger.ApproveAllAsync();
        await ledger.CorrectAsync(
            new Closure(Day("2021-05-28"), "XNYS", "a simulated outage"),
            new Close(Day("2021-06-03"), "C", 10.1m)
        );
        await ledger.ApproveAllAsync();
    }

    private static async Task GovernAsync(TestLedger ledger)
    {
        var clerk = TestLedger.Operator;
        var session = ledger.Session;
        await session.SendAsync<Recorded<Proposed>>(
            new Propose(clerk, "equal", new Forcing(Day("2021-06-22"), "D", In: true, 0.1m), "simulated")
        );
        await ledger.ApproveAllAsync();
        await session.SendAsync<Recorded<int>>(
            new KeepRecord(clerk, "equal", RecordKind.MethodologyReview, "simulated", Day("2021-06-21"))
        );
    }

    /// <summary>C jumps on June 29, which the daily run holds for a person.</summary>
    private static async Task HoldAndReleaseAsync(TestLedger ledger, SmallMarket market)
    {
        var clerk = TestLedger.Operator;
        var session = ledger.Session;
        await ledger.ImportAsync(market.Facts.Between(Day("2021-06-25"), Day("2021-06-30")));
        using var metrics = new LedgerMetrics();
        using var markets = new Markets();
        await RunDailyHandler.Handle(
            new("equal"),
            session.Ledger,
            markets,
            metrics,
            NullLogger<RunDaily>.Instance,
            Cancellation
        );
        await session.SendAsync<Recorded<DayReleased>>(new ReleaseDay(clerk, "equal", Day("2021-06-29"), "simulated"));
        await ledger.CalculateAsync("2021-06-29");
    }
}
