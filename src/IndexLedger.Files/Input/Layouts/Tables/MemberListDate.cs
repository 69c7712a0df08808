using System.Text.RegularExpressions;

namespace IndexLedger.Files.Input;

/// <summary>The day of a list of members that has no column for it.</summary>
internal static partial class MemberListDate
{
    /// <summary>From the option, or else a title, or else the file's name. The log says which.</summary>
    public static LocalDate Find(Table table)
    {
        if (table.Options.Date is { } given)
            return Use(table, given, basis: "as --date says");
        if (FindInTitles(table.Preview) is { } inTitle)
            return Use(table, inTitle, basis: "by its title");
        if (FileNames.FindDate(table.Preview.Stem) is { } inFileName)
            return Use(table, inFileName, basis: "by the file's name");
        throw new TableException("this is a list of members, and the file does not say of which day. Give --date.");
    }

    private static LocalDate Use(Table table, LocalDate date, string basis)
    {
        table.Log.Note($"as of {date:R}, {basis}");
        return date;
    }

    private static LocalDate? FindInTitles(TablePreview preview)
    {
        foreach (var title in preview.Titles)
        {
            var asOf = AsOf().Match(string.Join(' ', title.Cells));
            if (!asOf.Success)
                continue;
            var written = DateText.Read(asOf.Groups["date"].Value.Trim());
            var date = preview.Options.DateOrder is { } order ? written?.In(order) : written?.UnambiguousDate;
            if (date is not null)
                return date;
        }
        return null;
    }

    [GeneratedRegex(@"\bas (?:of|at|on):?\s+(?<date>.+)$", RegexOptions.IgnoreCase)]
    private static partial Regex AsOf();
}
