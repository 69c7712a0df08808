using System.Text.RegularExpressions;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;

namespace IndexLedger.Files.Providers;

/// <summary>
/// Reads another calculator's levels and constituents: a provider's files, or our own subscriber files.
/// </summary>
internal sealed partial class ProviderFiles
{
    private const string Needs = "levels: date, level; constituents: id, shares, price";

    private static readonly string[] ReturnTypes = ["price_return", "total_return", "net_return"];

    private readonly List<ProviderLevel> levels = [];
    private readonly List<ProviderHolding> holdings = [];

    /// <summary>The files named, and those anywhere under the folders named.</summary>
    public static List<InputFile> Find(IEnumerable<string> paths)
    {
        var files = paths.SelectMany(path => Directory.Exists(path) ? FindUnder(path) : [path]);
        return InputFile.Find(files);
    }

    public static ProviderData Read(IReadOnlyList<InputFile> files, ReadOptions? options = null)
    {
        var reader = new ProviderFiles();
        var input = InputReader.Read(files, options, done: null, new OtherLayouts(reader.FindLayout, Needs));
        return new ProviderData(reader.levels, reader.holdings, input);
    }

    /// <summary>Of subscriber files, only the levels and the constituents, each in its latest version.</summary>
    private static List<string> FindUnder(string folder)
    {
        var paths = Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Where(InputFile.LooksLikeData);
        var named = paths
            .Select(path => (Path: path, Name: SubscriberFileName().Match(Path.GetFileName(path))))
            .ToLookup(file => file.Name.Success);
        static int Number(Group digits) => digits.Success ? int.Parse(digits.Value) : 1;

        var latest = named[true]
            .Where(file => file.Name.Groups["kind"].Value is "levels" or "constituents")
            .GroupBy(file => file.Name.Groups["stem"].Value)
            .Select(versions =>
                versions.MaxBy(file => (Number(file.Name.Groups["version"]), Number(file.Name.Groups["issue"])))
            );
        List<string> found = [.. latest.Concat(named[false]).Select(file => file.Path).Order(StringComparer.Ordinal)];
        return found.Count > 0
            ? found
            : throw new RefusalException($"The folder {folder} holds no file of levels or constituents.");
    }

    private Layout? FindLayout(TablePreview preview)
    {
        var header = preview.Header;
        if (header.Has("id", "index_shares", "close"))
        {
            return new Layout(FactKind.Baskets, header.Has("date") ? ["date", "id"] : ["id"], table =>
                new ProviderHoldingTable(table).ReadInto(holdings)
            );
        }

        bool hasLevels = ReturnTypes.Any(type => header.Has(type)) || LevelTable.FindLevels(preview) != Header.NoColumn;
        return header.Has("date") && hasLevels ? new Layout(FactKind.Levels, ["date"], ReadLevels) : null;
    }

    private void ReadLevels(Table table)
    {
        var (header, cells) = (table.Header, table.Cells);
        int dateColumn = header.Take("date");
        int indexColumn = header.TakeIfThere("index", "series", "universe");
        int currencyColumn = header.TakeIfThere("currency");
        int typeColumn = header.TakeIfThere("return_type");
        List<(string? Type, int Column)> columns =
        [
            .. ReturnTypes.Where(type => header.Has(type)).Select(type => ((string?)type, header.Take(type))),
        ];
        if (columns.Count == 0)
            columns.Add((null, header.TakeAs(LevelTable.FindLevels(table.Preview), "level")));

        while (cells.MoveNext())
        {
            var date = cells.ReadDate(dateColumn);
            var label = new ProviderLabel(
                cells.ReadOptionalId(indexColumn),
                cells.ReadOptionalCurrency(currencyColumn)
            );
            foreach (var (type, column) in columns.Where(each => !cells.HasNoNumber(each.Column)))
            {
                levels.Add(
                    new ProviderLevel(
                        date,
                        label,
                        type ?? ReadReturnType(cells, typeColumn),
                        cells.ReadNumber(column, NumberRange.Positive)
                    )
                );
            }
        }
    }

    private static string? ReadReturnType(Cells cells, int column)
    {
        if (cells.ReadOptionalText(column) is not { } text)
            return null;

        string? type = Array.Find(ReturnTypes, name =>
            ColumnNames.AreAlike(name, text) || ColumnNames.AreAlike(name, $"{text} return")
        );
        return type ?? cells.Reject(column, $"is not one of {string.Join(", ", ReturnTypes)}.", standIn: text);
    }

    [GeneratedRegex(
        @"^(?<stem>.+_[0-9]{4}-[0-9]{2}-[0-9]{2}_(?<kind>[a-z_]+))"
            + @"\.v(?<version>[0-9]{1,6})(-(?<issue>[0-9]{1,6}))?\.[a-z]+$"
    )]
    private static partial Regex SubscriberFileName();
}
