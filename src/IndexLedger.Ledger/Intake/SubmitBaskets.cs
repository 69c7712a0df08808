using IndexLedger.Engine;
using IndexLedger.Engine.Checks;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Importing;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Intake;

/// <summary>Puts baskets for an index into the inbox. They are no facts until an operator accepts them.</summary>
public sealed record SubmitBaskets(Actor Actor, string Index, IReadOnlyList<InputFile> Files, ReadOptions Options);

/// <param name="Item">The number under which they wait.</param>
/// <param name="Baskets">Each in words.</param>
/// <param name="Notes">How the files were read.</param>
public sealed record BasketsSubmitted(int Item, string[] Baskets, string[] Findings, string[] Notes);

public static class SubmitBasketsHandler
{
    // A client that sends in a loop must not fill the ledger.
    private const int MostWaiting = 20;

    public static Task<Recorded<BasketsSubmitted>> Handle(
        SubmitBaskets command,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        if (command.Actor.Role != Role.Client)
            command.Actor.MustBe(Role.Operator, "submit a basket");

        return ledger.WriteAsync(command.Actor, view => DecideAsync(command, view), cancellation);
    }

    private static async Task<Decision<BasketsSubmitted>> DecideAsync(SubmitBaskets command, LedgerView view)
    {
        var index = await GetOwnIndexAsync(command, view);
        string name = index.Terms.RulebookOn(Dates.End).FollowedBaskets
            ?? throw new RefusalException($"{index.Id} follows no supplied basket.");
        var input = await SecurityNames.IdentifyAsync(Read(command, name), view, learns: false);
        List<SuppliedBasket> baskets = [.. input.Facts.Others.OfType<SuppliedBasket>()];
        Check(baskets, name, index.Id, await PublishedThroughAsync(name, view));

        var changes = await FactComparison.FindChangesAsync(FactSet.Of(baskets), view);
        var earlier = await EarlierItemsAsync(command.Actor, view);
        var keys = baskets.Select(basket => basket.Key()).ToHashSet();
        var replaced = earlier.FindAll(item => item.Rows.All(row => keys.Contains(row.Key())));
        if (changes.IsEmpty && replaced.Count == 0)
            throw new RefusalException("Nothing was submitted: the ledger already has these baskets.");

        if (earlier.Count - replaced.Count >= MostWaiting)
        {
            throw new RefusalException(
                $"Nothing was submitted: {MostWaiting} earlier submissions still wait for an operator."
            );
        }

        var findings = await FindingsAsync(changes, baskets, view);
        string stream = await InboxItem.NextStreamAsync(view);
        int number = InboxItem.NumberOf(stream);
        string[] described = [.. baskets.Select(basket => $"{basket.Topic()}: {basket.Statement()}")];
        FileRead[] files = [.. input.Files.Select(file => file with { Supplier = command.Actor.Name })];
        var submission = new RowsSetAside(files, $"Submitted for {index.Id}: {Words.Some(described)}.", [.. baskets])
        {
            IsSubmission = true,
        };
        var closings = replaced.Select(item => new PendingEvent(
            InboxItem.StreamOf(item.Number),
            new InboxItemClosed(Accepted: false, $"Item {number} replaces it.")
        ));
        return new Decision<BasketsSubmitted>(
            new BasketsSubmitted(number, described, findings, [.. files.SelectMany(file => file.Notes)]),
            [.. closings, new PendingEvent(stream, submission)]
        )
        {
            Watches = [StreamRange.Under(Streams.Inbox), StreamRange.Under(Streams.Days(index.Id))],
        };
    }

    /// <summary>A client learns nothing of any other index, not even whether it exists.</summary>
    private static async Task<IndexRecord> GetOwnIndexAsync(SubmitBaskets command, LedgerView view)
    {
        if (command.Actor.Role != Role.Client)
            return await IndexRecord.GetAsync(view, command.Index);

        var user = (await UserDirectory.ReadAsync(view)).Active(command.Actor.Name);
        var index =
            user?.Indices.Contains(command.Index) == true ? await IndexRecord.FindAsync(view, command.Index) : null;
        return index
            ?? throw new ForbiddenException($"This key submits baskets only for {Words.Some(user?.Indices ?? [])}.");
    }

    /// <summary>Whatever the files are, they are read as baskets; those that give no name have the index's.</summary>
    private static InputRead Read(SubmitBaskets command, string name)
    {
        var given = command.Options.Given;
        if (given.ContainsKey("profile") || given.ContainsKey("check-source"))
            throw new RefusalException("A submission takes no profile, and no check source.");

        var options = ReadOptions.Parse(option =>
            option switch
            {
                "kind" => Words.Name(FactKind.Baskets),
                "universe" => name,
                _ => given.GetValueOrDefault(option),
            }
        );
        return InputReader.Read(command.Files, options);
    }

    private static void Check(List<SuppliedBasket> baskets, string name, string index, LocalDate publishedThrough)
    {
        if (baskets.Find(basket => basket.Name != name) is { } other)
        {
            throw new RefusalException(
                $"Nothing was submitted: {index} follows the basket {name}, and the file has {other.Name}."
            );
        }

        if (baskets.Find(basket => basket.Date <= publishedThrough) is { } late)
        {
            throw new RefusalException(
                $"Nothing was submitted: the basket {name} is published through {publishedThrough:R}, and the file "
                    + "has a "
                    + $"basket of {late.Date:R}. "
                    + "Only an operator can correct a published day."
            );
        }
    }

    /// <summary>By any index that follows the baskets.</summary>
    private static async Task<LocalDate> PublishedThroughAsync(string name, LedgerView view)
    {
        var last = Dates.Beginning;
        foreach (var index in await IndexRecord.AllAsync(view))
        {
            if (index.Terms.RulebookOn(Dates.End).FollowedBaskets == name)
                last = LocalDate.Max(last, await History.PublishedThroughAsync(view, index.Id));
        }
        return last;
    }

    private static async Task<List<InboxItem>> EarlierItemsAsync(Actor actor, LedgerView view) =>
        (await InboxItem.OpenAsync(view)).FindAll(item => item.IsSubmission && item.Supplier == actor.Name);

    /// <summary>Only those about the baskets: the others would tell a client of our prices.</summary>
    private static async Task<string[]> FindingsAsync(
        FactChanges changes,
        List<SuppliedBasket> baskets,
        LedgerView view
    )
    {
        bool IsAboutBaskets(Finding finding) =>
            finding.Kind == FindingKind.BasketTurnover
            || baskets.Exists(basket => finding.Text.Contains(basket.Topic(), StringComparison.Ordinal));

        var findings = await ImportChecks.RunAsync(changes, view);
        return [.. findings.Where(IsAboutBaskets).Select(finding => finding.Text)];
    }
}
