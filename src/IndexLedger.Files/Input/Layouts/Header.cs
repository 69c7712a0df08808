namespace IndexLedger.Files.Input;

/// <summary>
/// Finds columns by our names for them, whatever the file calls them, and remembers which were taken to be read.
/// </summary>
/// <remarks>
/// A column's <i>label</i> is what the file calls it, its <i>key</i> is that label without case or punctuation, and
/// its <i>name</i> is what we call it.
/// </remarks>
internal sealed partial class Header
{
    /// <summary>Stands for a column that the table lacks. Its cells read as empty.</summary>
    public const int NoColumn = -1;

    private static readonly string[] NamesOfMoney = ["close", "amount", "dividend", "price"];

    private readonly string[] labels;
    private readonly string[] keys;
    private readonly ColumnUnit[] units;

    /// <summary>The names that <c>--map</c> gives, by column.</summary>
    private readonly Dictionary<int, string> mappedNames = [];

    /// <summary>By column. The name is null for one that was taken by its place.</summary>
    private readonly Dictionary<int, string?> takenNames = [];

    /// <summary>The names that were asked for and that no column has.</summary>
    private readonly HashSet<string> absentNames = [];

    public Header(string[] labels, int line, ReadOptions options)
    {
        this.labels = labels;
        keys = Array.ConvertAll(labels, ColumnNames.KeyOf);
        units = Array.ConvertAll(labels, label => ColumnUnit.InBrackets(label).Unit);
        Line = line;
        foreach (string label in options.Ignore)
            Ignore(label);
        foreach (var mapping in options.Map)
            Apply(mapping);
        FindCurrenciesInLastWords();
        HasScales = Array.Exists(units, unit => unit.Scale != 1);
    }

    public int Line { get; }

    public int Count => labels.Length;

    /// <summary>Whether <see cref="StackedHeader"/> made it from several rows.</summary>
    public bool IsStacked { get; init; }

    /// <summary>Why the closes are adjusted, where the shape of the header shows the vendor.</summary>
    public string? SignOfAdjustment { get; init; }

    /// <summary>Whether any column counts in thousands or the like.</summary>
    public bool HasScales { get; private set; }

    /// <summary>The labels of the columns that <c>--ignore</c> names.</summary>
    public List<string> Ignored { get; } = [];

    public List<ColumnMapping> MappingsUsed { get; } = [];

    /// <returns><see cref="NoColumn"/> where there is none.</returns>
    public int Find(string name)
    {
        foreach (var (column, mappedName) in mappedNames)
        {
            if (ColumnNames.AreAlike(mappedName, name))
                return column;
        }
        foreach (string key in ColumnNames.KeysOf(name))
        {
            int column = Array.IndexOf(keys, key);
            if (column == NoColumn)
                continue;
            // A file has one column for its id, so "Security" is the name only beside a ticker.
            bool servesAsId = name == "name" && column == Find("id");
            if (!servesAsId)
                return column;
        }
        return NoColumn;
    }

    /// <summary>As <see cref="Find"/>, also where <c>--map</c> has made the column the id.</summary>
    public int FindByLabel(string name)
    {
        int idColumn = Find("id");
        return idColumn != NoColumn && ColumnNames.Names(labels[idColumn], name) ? idColumn : Find(name);
    }

    /// <summary>The column that a user means by a label, in any case.</summary>
    public int FindLabel(string label) =>
        Array.FindIndex(labels, other => other.Equals(label, StringComparison.OrdinalIgnoreCase));

    public bool IsMapped(int column) => mappedNames.ContainsKey(column);

    public bool IsMappedTwice(int column) => MappingsUsed.Count(mapping => FindLabel(mapping.Theirs) == column) > 1;

    public ColumnUnit UnitOf(int column) => column == NoColumn ? ColumnUnit.None : units[column];

    /// <summary>For a vendor whose unit is known, and not written.</summary>
    public void Scale(int column, decimal scale)
    {
        units[column] = units[column] with { Scale = scale };
        HasScales = true;
    }

    /// <summary>Whether it has all of these, under any of their labels.</summary>
    public bool Has(params string[] names) => names.All(name => Find(name) != NoColumn);

    /// <summary>Whether it has all of these very keys, and not just synonyms.</summary>
    public bool HasKeys(params string[] wantedKeys) => wantedKeys.All(keys.Contains);

    public string LabelOf(int column) => MessageText.Excerpt(labels[column], InputLimits.LongestId);

    /// <summary>What the column would be called in a list of securities.</summary>
    public string AttributeNameOf(int column) => AsAttributeName(labels[column]);

    public string KeyOf(int column) => column == NoColumn ? "" : keys[column];

    public bool IsInPercent(int column) =>
        labels[column].Contains('%') || keys[column].EndsWith(ColumnNames.PercentKey, StringComparison.Ordinal);

    public bool IsRepeatedBy(string[] cells) => cells.SequenceEqual(labels, StringComparer.OrdinalIgnoreCase);

    /// <summary>As <see cref="Find"/>, and marks the column as read.</summary>
    public int Take(string name)
    {
        int column = Find(name);
        if (column == NoColumn)
        {
            absentNames.Add(name);
            return NoColumn;
        }
        return TakeAs(column, name);
    }

    /// <summary>As <see cref="Take"/>, for a column that is too seldom given for a like label to be a slip.</summary>
    public int TakeIfThere(params string[] names) =>
        Array.Find(names, name => Has(name)) is { } name ? Take(name) : NoColumn;

    public int TakeAs(int column, string name)
    {
        takenNames[column] = name;
        bool isRepeated = Array.LastIndexOf(keys, keys[column]) != column;
        if (isRepeated && !mappedNames.ContainsKey(column))
            throw RepeatedColumn(column);
        return column;
    }

    public int TakeEither(string preferredName, string fallbackName) =>
        Take(Has(preferredName) ? preferredName : fallbackName);

    /// <summary>Takes a column that its place tells, not its name.</summary>
    public void TakeByPlace(int column) => takenNames[column] = null;

    /// <summary>Those with a label that are not taken.</summary>
    public List<int> RemainingColumns() =>
        [.. Enumerable.Range(0, Count).Where(column => HasLabel(column) && !takenNames.ContainsKey(column))];

    /// <summary>A data frame saves its index with no label, or as "Unnamed: 0".</summary>
    public bool HasLabel(int column) => keys[column] is not ("" or "unnamed0");

    /// <summary>Takes the remaining columns, with the names that rulebooks use for them.</summary>
    public List<NamedColumn> TakeRemaining()
    {
        List<NamedColumn> columns = [];
        HashSet<string> namesInUse = [.. takenNames.Values.OfType<string>()];
        foreach (int column in RemainingColumns())
        {
            string name = RulebookNameOf(column);
            bool isMappedToAnotherColumn =
                !mappedNames.ContainsKey(column) && mappedNames.Values.Contains(name, StringComparer.OrdinalIgnoreCase);
            if (isMappedToAnotherColumn)
                continue;
            if (!InputLimits.IsId(name))
                throw Fault(column, $"a column's name has at most {InputLimits.LongestId} characters, on one line.");
            if (!namesInUse.Add(name))
                throw RepeatedColumn(column);
            TakeByPlace(column);
            columns.Add(new NamedColumn(column, name));
        }
        return columns;
    }

    public TableException Fault(int column, string cause) => new(cause, Line, LabelOf(column));

    private TableException RepeatedColumn(int column) =>
        Fault(column, "the header has this column twice. Remove or rename one.");

    private void Ignore(string label)
    {
        int column = FindLabel(label);
        if (column == NoColumn)
            return;
        keys[column] = "";
        Ignored.Add(label);
    }

    /// <summary>A column such as close_usd is the close only where there is no other.</summary>
    private void FindCurrenciesInLastWords()
    {
        for (int column = 0; column < Count; column++)
        {
            var (stem, unit) = ColumnUnit.AsLastWord(labels[column]);
            if (unit.Currency is null || !HasLabel(column))
                continue;
            units[column] = unit;
            bool isTheOnlyOne =
                NamesOfMoney.Any(name => ColumnNames.Names(stem, name))
                && !NamesOfMoney.Any(name =>
                    ColumnNames.Names(stem, name) && Has(name) && UnitOf(Find(name)).Currency is null
                );
            if (isTheOnlyOne && !IsMapped(column))
                keys[column] = ColumnNames.KeyOf(stem);
        }
    }

    private void Apply(ColumnMapping mapping)
    {
        // Either way round, where only one way makes sense.
        bool isReversed = !ColumnNames.IsOurs(mapping.Ours) && ColumnNames.IsOurs(mapping.Theirs);
        string name = isReversed ? mapping.Theirs : mapping.Ours;
        string wantedLabel = isReversed ? mapping.Ours : mapping.Theirs;
        int column = FindLabel(wantedLabel);
        if (column == NoColumn)
            return;

        bool isInPercent = labels[column].Contains('%') && name is "float" or "rate" or "value" or "weight";
        keys[column] = ColumnNames.KeyOf(name) + (isInPercent ? ColumnNames.PercentKey : "");
        mappedNames[column] = name;
        MappingsUsed.Add(mapping);
    }

    private string RulebookNameOf(int column) => AsAttributeName(mappedNames.GetValueOrDefault(column, labels[column]));

    /// <summary>In lower case, with underscores for spaces.</summary>
    private static string AsAttributeName(string label)
    {
        char[] anyWhiteSpace = [];
        string[] words = label.ToLowerInvariant().Split(anyWhiteSpace, StringSplitOptions.RemoveEmptyEntries);
        return string.Join('_', words);
    }
}
