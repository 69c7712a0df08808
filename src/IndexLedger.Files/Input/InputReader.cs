using IndexLedger.Engine;
using IndexLedger.Files.Decoding;

namespace IndexLedger.Files.Input;

/// <summary>Reads the files of one import into facts: all of them, or none.</summary>
public sealed class InputReader
{
    private readonly ReadOptions options;
    private readonly OtherLayouts? layouts;
    private readonly ProblemList problems = new();
    private readonly FactCollector facts;
    private readonly List<FileRead> tablesRead = [];
    private readonly OptionUse optionUse;

    private InputReader(ReadOptions options, OtherLayouts? layouts)
    {
        this.options = options;
        this.layouts = layouts;
        facts = new FactCollector(problems);
        optionUse = new OptionUse(options);
    }

    /// <param name="done">Called after each file, to show progress.</param>
    /// <exception cref="InputException">With the file, line, column and cause of each bad row.</exception>
    public static InputRead Read(
        IReadOnlyList<InputFile> files,
        ReadOptions? options = null,
        Action<InputFile>? done = null
    ) => Read(files, options, done, layouts: null);

    internal static InputRead Read(
        IReadOnlyList<InputFile> files,
        ReadOptions? options,
        Action<InputFile>? done,
        OtherLayouts? layouts
    )
    {
        if (options?.Profile is { } profile)
            throw new ArgumentException($"The profile {profile} is not applied.", nameof(options));

        var reader = new InputReader(options ?? new ReadOptions(), layouts);
        foreach (var file in files)
        {
            reader.CatchFaults(file.Name, () => reader.ReadFile(file));
            done?.Invoke(file);
        }
        return reader.Finish();
    }

    private InputRead Finish()
    {
        var factSet = facts.Finish();
        problems.ThrowIfAny();
        optionUse.RefuseUnused();
        return new InputRead(factSet, tablesRead)
        {
            Lists = facts.ListMembers(),
            CheckSource = options.CheckSource,
            Namings = facts.Namings,
            Currencies = facts.ListCurrencies(),
            ListedCurrencies = facts.ListedCurrencies,
            Cancelled = facts.Cancelled,
        };
    }

    private void ReadFile(InputFile file)
    {
        var unpacker = new Unpacker(file, options);
        var sha256 = Task.Run(file.ComputeSha256);
        int firstTableIndex = tablesRead.Count;
        long earlierProblemCount = problems.Count;

        // Sheets and text files without a table are a problem only if the file has no table at all.
        List<InputProblem> sourcesWithoutTable = [];
        foreach (var source in unpacker.ListSources())
            CatchFaults(source.Name, () => ReadSource(source, file, sha256, sourcesWithoutTable));
        if (problems.Count > earlierProblemCount)
            return;
        if (tablesRead.Count == firstTableIndex)
        {
            sourcesWithoutTable.ForEach(problems.Add);
            return;
        }

        var namesWithinFile = sourcesWithoutTable.Select(source => source.File[(file.Name.Length + 1)..]);
        NoteUnreadParts(firstTableIndex, names: [.. namesWithinFile, .. unpacker.SkippedEntries]);
    }

    private void NoteUnreadParts(int tableIndex, string[] names)
    {
        if (names.Length == 0)
            return;
        var table = tablesRead[tableIndex];
        string note = $"beside it and not read, as no table is found there: {Words.Some(names)}";
        tablesRead[tableIndex] = table with { Notes = [.. table.Notes, note] };
    }

    private void ReadSource(Source source, InputFile file, Task<string> sha256, List<InputProblem> sourcesWithoutTable)
    {
        var finder = new TableFinder(source, options)
        {
            FindLayout = layouts?.Find ?? Layouts.Find,
            Needs = layouts?.Needs,
        };
        if (finder.Find() is { } found)
        {
            var table = ReadTable(source.Name, found, sha256);
            tablesRead.Add(table with { Supplier = options.Supplier, OpenEnd = LastRow.FindOpenEnd(file, found) });
            return;
        }
        var problem = finder.ExplainFailure().ToProblem(source.Name);
        if (source.MayHoldNoTable)
            sourcesWithoutTable.Add(problem);
        else
            problems.Add(problem);
    }

    private FileRead ReadTable(string name, FoundTable found, Task<string> sha256)
    {
        var header = found.Preview.Header;
        int dateColumn = found.Layout.FindDateColumn(header);
        int idColumn = found.Layout.FindIdColumn(header);
        var log = new TableLog(name, problems);
        SetTitlesAside(found.Preview, dateColumn, log);
        facts.StartFile(name);

        using var rows = found.Open();
        var classifier = new RowClassifier(header, dateColumn, idColumn, log);
        var conventions = new Conventions(found.Open, options, idColumn);
        var cells = new Cells(rows, header, classifier, conventions, options, log);
        var table = new Table(found, cells, facts, log);
        found.Layout.Read(table);
        Remarks.RefuseUnheeded(table);
        optionUse.Note(header, cells.Filter);
        if (cells.Filter.LeftOutCount > 0)
            log.Note($"--where leaves out {Words.Count(cells.Filter.LeftOutCount, "row")}");
        if (options.AppliedProfile is { } profile)
            log.Note($"read with the profile {profile}");
        if (conventions.DecimalMark == ',')
            log.Note($"the decimal mark is a comma, {conventions.DecimalMarkBasis}");

        return new FileRead(
            Name: name,
            Sha256: sha256.GetAwaiter().GetResult(),
            Kind: found.Layout.Kind,
            Rows: log.RowCount,
            Notes: [rows.DescribeFormat(), .. log.ListNotes(), .. header.DescribeUse()],
            SetAside: [.. log.SetAsideRows.OrderBy(row => row.Line)],
            SetAsideCount: log.SetAsideCount
        );
    }

    private static void SetTitlesAside(TablePreview preview, int dateColumn, TableLog log)
    {
        var header = preview.Header;
        foreach (var title in preview.Titles)
        {
            bool namesSeparator =
                title.Line == 1 && title.Cells[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase);
            if (namesSeparator)
                continue;
            bool fillsMostColumns = title.Cells.Length * 2 > header.Count + 1;
            if (fillsMostColumns && DateText.IsDate(title.CellAt(dateColumn)))
            {
                string cause = $"this row of data stands above the header, which is on line {header.Line}.";
                log.ReportProblem(title.Line, column: null, cause);
            }
            else
            {
                string text = string.Join(' ', title.Cells).Trim();
                log.SetAside(title.Line, $"a title: {MessageText.Quote(text)}");
            }
        }
    }

    /// <summary>A fault that ends one file or table becomes a problem, so that the others are still checked.</summary>
    private void CatchFaults(string name, Action read)
    {
        try
        {
            read();
        }
        catch (TableException error)
        {
            problems.Add(error.ToProblem(name));
        }
        catch (DecodingException error)
        {
            problems.Add(new InputProblem(name, Line: 0, Column: null, error.Message));
        }
        catch (Exception error) when (IsReadFailure(error))
        {
            problems.Add(new InputProblem(name, Line: 0, Column: null, $"it cannot be read. {error.Message}"));
        }
    }

    internal static bool IsReadFailure(Exception error) =>
        error is IOException or InvalidDataException or UnauthorizedAccessException or NotSupportedException;
}
