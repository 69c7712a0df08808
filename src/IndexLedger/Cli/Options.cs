using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using IndexLedger.Engine;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

/// <summary>Makes the kinds of option that commands share.</summary>
internal static class Options
{
    public static Argument<string> IndexId() => new("ID") { Description = "The index." };

    public static Option<LocalDate?> From() => Date("--from", "The first day.");

    public static Option<LocalDate?> To() => Date("--to", "The last day.");

    public static Option<LocalDate?> On() => Date("--on", "The day.").Required();

    public static Option<LocalDate?> OnOrLastPublished() => Date("--on", "The day. [default: the last one published]");

    public static Option<string> Reason(string description) => Text("--reason", "TEXT", description).Required();

    public static Option<bool> DryRun() => Flag("--dry-run", "Show what would change, and record nothing.");

    /// <summary>Only for the commands that sign.</summary>
    public static Option<string> SigningKey() =>
        Text(
            "--signing-key",
            "FILE",
            "A PEM file, made on first use. [env: INDEXLEDGER_SIGNING_KEY; default: signing-key.pem in the data folder]"
        );

    public static Option<T> Required<T>(this Option<T> option)
    {
        option.Required = true;
        return option;
    }

    /// <summary>An option of a type that System.CommandLine reads by itself.</summary>
    public static Option<T> Of<T>(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    public static Option<string> Text(string name, string valueName, string description) =>
        Of<string>(name, valueName, description);

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<int?> Count(string name, string description) => Parsed(name, "N", description, ParseCount);

    public static Option<decimal?> Number(string name, string valueName, string description) =>
        Parsed(name, valueName, description, ParseNumber);

    public static Option<LocalDate?> Date(string name, string description) =>
        Parsed<LocalDate?>(name, "DATE", description, text => Dates.Parse(text));

    public static Option<Instant?> Time(string name, string description) =>
        Parsed<Instant?>(name, "INSTANT", description, text => KnownAt.ParseInstant(text));

    public static Option<KnownAt> PositionOrInstant(string name, string description) =>
        Parsed(name, "POSITION|DATE|INSTANT", description, KnownAt.Parse);

    /// <summary>Where it is not given, its value is the first choice.</summary>
    public static Option<T> Choice<T>(string name, string description)
        where T : struct, Enum => Parsed(name, ListChoices<T>(), description, Words.Choose<T>);

    public static Option<T?> OptionalChoice<T>(string name, string description)
        where T : struct, Enum => Parsed<T?>(name, ListChoices<T>(), description, text => Words.Choose<T>(text));

    /// <summary>A value that <paramref name="parse"/> refuses is wrong usage.</summary>
    public static Option<T> Parsed<T>(string name, string valueName, string description, Func<string, T> parse) =>
        new(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => ParseOrReport(name, result, parse),
        };

    private static T? ParseOrReport<T>(string name, ArgumentResult result, Func<string, T> parse)
    {
        try
        {
            return parse(result.Tokens[^1].Value);
        }
        catch (RefusalException error)
        {
            result.AddError($"{name}: {error.Message}");
            return default;
        }
    }

    private static string ListChoices<T>()
        where T : struct, Enum => string.Join('|', Words.NamesOf<T>());

    private static int? ParseCount(string text)
    {
        if (int.TryParse(text, out int count) && count > 0)
            return count;
        throw new RefusalException($"'{text}' is not a whole number above zero.");
    }

    private static decimal? ParseNumber(string text)
    {
        if (decimal.TryParse(text, NumberStyles.Float, provider: null, out decimal number))
            return number;
        throw new RefusalException($"'{text}' is not a number.");
    }
}
