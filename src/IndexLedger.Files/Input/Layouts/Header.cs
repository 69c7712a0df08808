using IndexLedger.Engine;

namespace IndexLedger.Files.Input;

/// <summary>Finds columns by our names for them, whatever the file calls them, and remembers which were asked for.</summary>
internal sealed class Header
{
    private readonly string[] labels;
    private readonly string[] keys;
    private readonly Dictionary<int, string> mapped = [];
    private readonly Dictionary<int, string?> taken = [];
    private readonly HashSet<string> absent = [];

    public Header(string[] labels, int line, ReadOptions options)
    {
        (this.labels, Line) = (labels, line);
        keys = Array.ConvertAll(labels, ColumnNames.KeyOf);
        foreach (var pair in options.Map)
        {
            // Either way round, where only one way makes sense.
            var (ours, theirs) =
                !ColumnNames.IsOurs(pair.Ours) && ColumnNames.IsOurs(pair.Theirs) ? (pair.Theirs, pair.Ours) : pair;
            int column = Array.FindIndex(labels, label => label.Equals(theirs, StringComparison.OrdinalIgnoreCase));
            if (column < 0)
                continue;
            mapped[column] = ours;
            PairsUsed.Add(pair);
        }
        foreach (var (column, name) in mapped)
        {
            keys[column] =
                ColumnNames.KeyOf(name)
                + (labels[column].Contains('%') && name is "float" or "rate" or "value" ? "pct" : "");
        }
    }

    public int Line { get; }

    public int Count => labels.Length;

    /// <summary>Made by <see cref="StackedHeader"/> from several rows.</summary>
    public bool IsStacked { get; init; }

    public List<(string Ours, string Theirs)> PairsUsed { get; } = [];

    /// <summary>Takes a column. -1 where there is none; such a column reads as empty.</summary>
    public int this[string name]
    {
        get
        {
            int column = Find(name);
            if (column < 0)
                absent.Add(name);
            else
                taken[column] = name;
            if (column >= 0 && !mapped.ContainsKey(column) && Array.LastIndexOf(keys, keys[column]) != column)
                throw Twice(column);
            return column;
        }
    }

    /// <summary>As the indexer, without taking it.</summary>
    public int Find(string name)
    {
        foreach (var (column, ours) in mapped)
        {
            if (ColumnNames.KeyOf(ours) == ColumnNames.KeyOf(name))
                return column;
        }
        // A file has one column for its id, so "Security" is the name only beside a ticker.
        return ColumnNames
            .KeysOf(name)
            .Select(key => Array.IndexOf(keys, key))
            .FirstOrDefault(column => column >= 0 && (name != "name" || column != Find("id")), -1);
    }

    public bool Has(params string[] names) => names.All(name => Find(name) >= 0);

    public bool HasKeys(params string[] wanted) => wanted.All(keys.Contains);

    /// <summary>As the file has it.</summary>
    public string Label(int column) => Cells.Printable(labels[column], InputLimits.LongestId);

    public string Key(int column) => column < 0 ? "" : keys[column];

    public bool IsInPercent(int column) =>
        labels[column].Contains('%') || keys[column].EndsWith("pct", StringComparison.Ordinal);

    public bool IsRepeatedBy(string[] cells) => cells.SequenceEqual(labels, StringComparer.OrdinalIgnoreCase);

    /// <summary>Takes a column that its place tells, not its name.</summary>
    public void Take(int column) => taken[column] = null;

    /// <summary>Those with a label that are not taken.</summary>
    public List<int> Rest() =>
        [
            .. Enumerable
                .Range(0, Count)
                .Where(column => !taken.ContainsKey(column) && keys[column].Length > 0 && keys[column] != "unnamed0"),
        ];

    /// <summary>With the names that rulebooks use for them: in lower case, with underscores for spaces.</summary>
    public List<(int Column, string Name)> TakeRest()
    {
        var rest = Rest()
            .ConvertAll(column =>
                (
                    Column: column,
                    Name: string.Join(
                        '_',
                        mapped
                            .GetValueOrDefault(column, labels[column])
                            .ToLowerInvariant()
                            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                    )
                )
            );
        rest.RemoveAll(entry =>
            !mapped.ContainsKey(entry.Column) && mapped.Values.Contains(entry.Name, StringComparer.OrdinalIgnoreCase)
        );
        HashSet<string> names = [.. taken.Values.OfType<string>()];
        foreach (var (column, name) in rest)
        {
            if (!InputLimits.IsId(name))
            {
                throw new TableException(
                    $"a column's name has at most {InputLimits.LongestId} characters, on one line.",
                    Line,
                    Label(column)
                );
            }

            if (!names.Add(name))
                throw Twice(column);
            Take(column);
        }
        return rest;
    }

    /// <summary>A misspelt optional column would otherwise be passed over, and its default used.</summary>
    public void RefuseSlips()
    {
        foreach (int column in Rest())
        {
            if (
                absent.FirstOrDefault(name => ColumnNames.IsSlipFor(keys[column], ColumnNames.KeyOf(name))) is { } meant
            )
            {
                throw new TableException(
                    $"is this the column {meant}? Rename it, or give --map {meant}={Label(column)}.",
                    Line,
                    Label(column)
                );
            }
        }
    }

    public IEnumerable<string> Notes()
    {
        string[] renamed =
        [
            .. taken
                .Where(entry =>
                    entry.Value is { } name && ColumnNames.KeyOf(labels[entry.Key]) != ColumnNames.KeyOf(name)
                )
                .OrderBy(entry => entry.Key)
                .Select(entry => $"{Label(entry.Key)} as {entry.Value}"),
        ];
        if (renamed.Length > 0)
            yield return $"read {string.Join(", ", renamed)}";
        if (Rest() is [_, ..] rest)
            yield return $"not read: {Words.Some(rest.ConvertAll(Label))}";
    }

    private TableException Twice(int column) =>
        new("the header has this column twice. Remove or rename one.", Line, Label(column));
}
