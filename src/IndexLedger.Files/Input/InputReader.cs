using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

public sealed record InputRead(FactSet Facts, IReadOnlyList<FileRead> Files)
{
    /// <summary>The facts say who is in; only the ledger knows who has therefore left.</summary>
    public IReadOnlyList<MemberList> Lists { get; init; } = [];
}

/// <summary>All the members of a universe on one day.</summary>
public sealed record MemberList(string Universe, LocalDate Date, IReadOnlySet<string> Ids);

/// <summary>Reads the files of one import into facts: all of them, or none.</summary>
public sealed class InputReader
{
    private readonly Problems problems = new();
    private readonly FactCollector facts;
    private readonly ReadOptions options;
    private readonly List<FileRead> read = [];
    private readonly HashSet<(string, string)> pairsUsed = [];

    private InputReader(ReadOptions options) => (this.options, facts) = (options, new(problems));

    /// <exception cref="InputException">With the file, line, column and cause of each bad row.</exception>
    public static InputRead Read(
        IReadOnlyList<InputFile> files,
        ReadOptions? options = null,
        Action<InputFile>? done = null
    )
    {
        var reader = new InputReader(options ?? new());
        foreach (var file in files)
        {
            reader.Guarded(file.Name, () => reader.ReadFile(file));
            done?.Invoke(file);
        }
        return reader.Finish();
    }

    private InputRead Finish()
    {
        var all = facts.Finish();
        problems.ThrowIfAny();
        if (options.Map.Except(pairsUsed).ToList() is [var (ours, theirs), ..])
            throw new RefusalException($"--map {ours}={theirs}: no file has a column {Cells.Quote(theirs)}.");
        return new(all, read)
        {
            Lists =
            [
                .. facts
                    .Lists.OrderBy(list => list.Key.Date)
                    .Select(list => new MemberList(list.Key.Universe, list.Key.Date, list.Value)),
            ],
        };
    }

    private void ReadFile(InputFile file)
    {
        var unpacking = new Unpacking(file, options);
        var hash = Task.Run(file.Sha256);
        var (readBefore, problemsBefore) = (read.Count, problems.Count);
        List<(string Name, TableException Why)> withoutTable = [];
        foreach (var source in unpacking.Sources())
        {
            Guarded(source.Name, () =>
            {
                var finder = new TableFinder(source, options);
                if (finder.Find() is { } found)
                    read.Add(ReadTable(source.Name, found, hash));
                else
                    withoutTable.Add(source.MayHoldNoTable ? (source.Name, finder.Failure) : throw finder.Failure);
            });
        }
        if (problems.Count > problemsBefore)
            return;
        if (read.Count == readBefore)
        {
            foreach (var (name, why) in withoutTable)
                problems.Add(name, why.Line, null, why.Message);
            return;
        }
        string[] passedOver =
        [
            .. withoutTable.Select(source => source.Name[(file.Name.Length + 1)..]),
            .. unpacking.PassedOver,
        ];
        if (passedOver.Length > 0)
        {
            read[readBefore] = read[readBefore] with
            {
                Notes =
                [
                    .. read[readBefore].Notes,
                    $"beside it and not read, as no table is found there: {Words.Some(passedOver)}",
                ],
            };
        }
    }

    private FileRead ReadTable(string name, FoundTable found, Task<string> hash)
    {
        var (layout, top, header, log) = (found.Layout, found.Top, found.Top.Header, new TableLog(name, problems));
        var (date, id) = (layout.DateColumn(top), layout.Needs.Contains("id") ? header.Find("id") : -1);
        foreach (
            var (line, cells) in top.Titles.Where(title =>
                title.Line > 1 || !title.Cells[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            if (cells.Length * 2 > header.Count + 1 && DateText.Read(cells.ElementAtOrDefault(date)) is not null)
                log.Problem(line, null, $"this row of data stands above the header, which is on line {header.Line}.");
            else
                log.SetAside(line, $"a title: {Cells.Quote(string.Join(' ', cells).Trim())}");
        }
        pairsUsed.UnionWith(header.PairsUsed);
        facts.StartFile(name);

        using var rows = found.Open();
        var conventions = new Conventions(found.Open, options, id);
        layout.Read(new(top, new(rows, header, new(header, date, id, log), conventions, options, log), facts, log));
        if (conventions.Mark == ',')
            log.Note($"the decimal mark is a comma, {conventions.MarkShownBy}");
        return new(
            name,
            hash.GetAwaiter().GetResult(),
            layout.Kind,
            log.Rows,
            [rows.Format, .. log.Notes, .. header.Notes()],
            [.. log.SetAsideRows.OrderBy(row => row.Line)],
            log.SetAsideCount
        );
    }

    private void Guarded(string name, Action work)
    {
        try
        {
            work();
        }
        catch (TableException error)
        {
            problems.Add(name, error.Line, error.Column, error.Message);
        }
        catch (Exception error)
            when (error is IOException or InvalidDataException or UnauthorizedAccessException or NotSupportedException)
        {
            problems.Add(name, 0, null, $"it cannot be read. {error.Message}");
        }
    }
}
