using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using IndexLedger.Engine;
using IndexLedger.Ledger.Storage;

namespace IndexLedger.Cli;

/// <summary>The kinds of option that commands share.</summary>
internal static class Options
{
    public static Argument<string> IndexId() => new("ID") { Description = "The index." };

    public static Option<string> Text(string name, string valueName, string description, bool required = false) =>
        new(name)
        {
            Description = description,
            HelpName = valueName,
            Required = required,
        };

    public static Option<string> Reason(string description) => Text("--reason", "TEXT", description, required: true);

    public static Option<int?> Count(string name, string description) =>
        Parsed<int?>(name, "N", description, text =>
            int.TryParse(text, out int count) && count > 0
                ? count
                : throw new RefusalException($"'{text}' is not a whole number above zero.")
        );

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<LocalDate?> Date(string name, string description, bool required = false) =>
        Parsed<LocalDate?>(name, "DATE", description, text => Dates.Parse(text), required: required);

    public static Option<Instant?> Time(string name, string description) =>
        Parsed<Instant?>(name, "INSTANT", description, text => KnownAt.Moment(text));

    public static Option<decimal?> Number(string name, string valueName, string description, bool required = false) =>
        Parsed<decimal?>(
            name,
            valueName,
            description,
            text =>
                decimal.TryParse(text, NumberStyles.Float, null, out decimal number)
                    ? number
                    : throw new RefusalException($"'{text}' is not a number."),
            required: required
        );

    public static Option<T> Choice<T>(string name, string description, bool recursive = false, bool required = false)
        where T : struct, Enum =>
        Parsed(name, string.Join('|', Words.NamesOf<T>()), description, Words.Choose<T>, recursive, required);

    /// <summary>A value that <paramref name="parse"/> refuses is wrong usage.</summary>
    public static Option<T> Parsed<T>(
        string name,
        string valueName,
        string description,
        Func<string, T> parse,
        bool recursive = false,
        bool required = false
    )
    {
        return new(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = ArgumentArity.ExactlyOne,
            Recursive = recursive,
            Required = required,
            CustomParser = Parse,
        };

        T? Parse(ArgumentResult result)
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
    }
}
