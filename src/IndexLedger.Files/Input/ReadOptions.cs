using System.Text;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using static IndexLedger.Files.Input.OptionValues;

namespace IndexLedger.Files.Input;

/// <summary>
/// What a user says of files that do not say it themselves. Each holds for every file of the import that needs it.
/// </summary>
public sealed record ReadOptions
{
    private const StringSplitOptions TrimAndDropEmpty =
        StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;

    /// <summary>The options by their names on the command line, in the API and in the console.</summary>
    public static IReadOnlyList<(string Name, string Hint)> Fields { get; } =
    [
        ("date-format", "dmy, mdy or ymd, or a pattern such as dd/MM/yyyy: the order in a date such as 01/02/2021."),
        ("decimal", "point or comma: the decimal mark in a number such as 1,234."),
        (
            "closes",
            "traded, split-adjusted, or adjusted (for splits and dividends): "
                + "what the closes are, where the file does not show it."
        ),
        ("id", "The security or series of a file that has no column for it."),
        ("map", "Other names for columns, such as close=Kurs,id=Code."),
        ("kind", "The kind of file, such as prices, fields or rates, where its columns leave that open."),
        ("universe", "The universe or basket that a holdings file or a list of members describes."),
        ("date", "The day on which a holdings file or a list of members holds, such as 2021-03-19."),
        ("base", "The currency against which a table of exchange rates is quoted, such as EUR."),
        ("time-zone", "The zone of times that have no offset, such as America/New_York."),
        ("encoding", "The code page of text that is not Unicode or Windows-1252, such as shift_jis."),
        ("sheet", "The one sheet of a workbook to read."),
        ("supplier", "Who sent the files. It is recorded with them."),
        ("check-source", "Record closes and rates under this name, as a check that prices nothing."),
        ("where", "Read only the rows with a value, as in SERIES=EQ, or without one, as in status!=Draft."),
        ("ignore", "Columns that have no bearing on the numbers, such as unit."),
        ("currency", "The currency of prices and amounts, where the file does not give its code."),
        ("dividends", "paid or split-adjusted: what the dividends are, where the file does not show it."),
        ("volumes", "traded or split-adjusted: what the volumes are, beside both kinds of close."),
        ("id-type", "What the file's ids are: id, ticker, isin, or another attribute, such as a vendor's own id."),
        ("tickers-on", "The day whose tickers the file uses throughout, such as 2021-03-19."),
        ("profile", "Saved options, for all that is not given here."),
    ];

    public string? Supplier { get; init; }

    /// <summary>The name of the profile that is still to be applied, by <see cref="Over"/>.</summary>
    public string? Profile { get; private init; }

    /// <summary>The text of each option that was given, by name.</summary>
    public IReadOnlyDictionary<string, string> Given { get; private init; } = new Dictionary<string, string>();

    public string? CheckSource { get; private init; }

    /// <summary>Otherwise a mapping that no file needs is refused, as a likely mistake.</summary>
    public bool AllowsUnusedMappings { get; init; }

    internal DateOrder? DateOrder { get; private init; }
    internal char? DecimalMark { get; private init; }
    internal CloseTerms? Closes { get; private init; }
    internal string? Id { get; private init; }
    internal IReadOnlyList<ColumnMapping> Map { get; private init; } = [];
    internal FactKind? Kind { get; private init; }
    internal string? Universe { get; private init; }
    internal LocalDate? Date { get; private init; }
    internal string? Base { get; private init; }
    internal DateTimeZone? Zone { get; private init; }
    internal Encoding? Encoding { get; private init; }
    internal string? Sheet { get; private init; }
    internal IReadOnlyList<RowCondition> Where { get; private init; } = [];
    internal IReadOnlyList<string> Ignore { get; private init; } = [];
    internal string? Currency { get; private init; }
    internal ShareBasis? Dividends { get; private init; }
    internal ShareBasis? Volumes { get; private init; }
    internal string? IdType { get; private init; }
    internal LocalDate? TickersOn { get; private init; }
    internal string? AppliedProfile { get; private init; }

    /// <param name="valueOf">
    /// The text of the option with a name from <see cref="Fields"/>; null or blank where it is not given.
    /// </param>
    public static ReadOptions Parse(Func<string, string?> valueOf)
    {
        var given = new GivenOptions(valueOf);
        return new ReadOptions
        {
            DateOrder = given.ReadValue("date-format", ParseDateOrder),
            DecimalMark = given.ReadValue("decimal", ParseDecimalMark),
            Closes = given.ReadValue("closes", ParseCloseTerms),
            Id = given.Read("id", ParseId),
            Map = given.Read("map", ParseMap) ?? [],
            Kind = given.ReadValue("kind", Words.Choose<FactKind>),
            Universe = given.Read("universe", ParseId),
            Date = given.ReadValue("date", text => Dates.Parse(text)),
            Base = given.Read("base", ParseCurrency),
            Zone = given.Read("time-zone", ParseZone),
            Encoding = given.Read("encoding", ParseEncoding),
            Sheet = given.Read("sheet", text => text),
            Supplier = given.Read("supplier", ParseId),
            CheckSource = given.Read("check-source", ParseId),
            Where = given.Read("where", RowCondition.ParseAll) ?? [],
            Ignore = given.Read("ignore", text => text.Split(',', TrimAndDropEmpty)) ?? [],
            Currency = given.Read("currency", ParseCurrency),
            Dividends = given.ReadValue("dividends", text => ParseShareBasis(text, asThen: "paid")),
            Volumes = given.ReadValue("volumes", text => ParseShareBasis(text, asThen: "traded")),
            IdType = given.Read("id-type", text => ParseId(text).ToLowerInvariant()),
            TickersOn = given.ReadValue("tickers-on", text => Dates.Parse(text)),
            Profile = given.Read("profile", ParseId),
            Given = given.Texts,
        };
    }

    /// <summary>These options, and a profile's for all that they leave out. Lists of columns are joined.</summary>
    public ReadOptions Over(string profile, IReadOnlyDictionary<string, string> saved)
    {
        string? ValueOf(string name)
        {
            string?[] texts = [Given.GetValueOrDefault(name), saved.GetValueOrDefault(name)];
            return name is "map" or "ignore" ? string.Join(',', texts.OfType<string>()) : texts[0] ?? texts[1];
        }

        bool IsOnAnotherColumn(RowCondition condition) =>
            !Where.Any(own => own.Label.Equals(condition.Label, StringComparison.OrdinalIgnoreCase));

        var joined = Parse(ValueOf);
        return joined with
        {
            Profile = null,
            AppliedProfile = profile,
            Supplier = Supplier ?? joined.Supplier,
            Map =
            [
                .. Map,
                .. joined.Map.Skip(Map.Count).ExceptBy(Map.Select(own => own.Ours), mapping => mapping.Ours),
            ],
            Where = [.. Where, .. Parse(saved.GetValueOrDefault).Where.Where(IsOnAnotherColumn)],
            Given = Given,
            AllowsUnusedMappings = AllowsUnusedMappings,
        };
    }

    /// <summary>From lines such as <c>date-format dmy</c>. One that starts with # is a comment.</summary>
    public static ReadOptions ParseLines(string text, string file)
    {
        var lines = text.Split('\n', TrimAndDropEmpty).Where(line => !line.StartsWith('#'));
        var namesAndValues = lines.Select(line => line.TrimStart('-').Split([' ', '\t', '='], count: 2));
        var valuesByName = namesAndValues.ToLookup(
            parts => parts[0],
            parts => parts.ElementAtOrDefault(1)?.TrimStart(' ', '=')
        );

        string[] validNames = [.. Fields.Select(field => field.Name)];
        string? unknownName = valuesByName.Select(option => option.Key).Except(validNames).FirstOrDefault();
        if (unknownName is not null)
        {
            string choices = string.Join(", ", validNames);
            throw new RefusalException(
                $"{file}: there is no option {MessageText.Quote(unknownName)}. Valid choices: {choices}."
            );
        }
        return Parse(name => string.Join(',', valuesByName[name]));
    }

    /// <summary>Gives null for an option that is not given, and puts the option's name before a refusal.</summary>
    private sealed class GivenOptions(Func<string, string?> valueOf)
    {
        public Dictionary<string, string> Texts { get; } = [];

        public T? ReadValue<T>(string name, Func<string, T> parse)
            where T : struct => Read<T?>(name, text => parse(text));

        public T? Read<T>(string name, Func<string, T> parse)
        {
            try
            {
                string? text = valueOf(name)?.Trim();
                if (string.IsNullOrEmpty(text))
                    return default;
                Texts[name] = text;
                return parse(text);
            }
            catch (RefusalException error)
            {
                throw new RefusalException($"--{name}: {error.Message}", error);
            }
        }
    }
}
