using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>
/// An id, a name, and any further columns, each of which is an attribute. With <c>--universe</c> it is also a list of
/// members.
/// </summary>
internal static class SecurityTable
{
    /// <summary>These are found under their synonyms too.</summary>
    private static readonly string[] UsualAttributes = ["name", "sector", "currency", "country"];

    public static void Read(Table table)
    {
        var cells = table.Cells;
        int idColumn = table.Header.Take("id");
        int fromColumn = table.Header.Take("from");
        var attributes = TakeAttributes(table.Header);
        var memberList = FindMemberList(table);

        while (cells.MoveNext())
        {
            string id = cells.ReadId(idColumn);
            var from = cells.ReadOptionalDate(fromColumn) ?? Dates.Beginning;
            foreach (var attribute in attributes)
            {
                string? value = ReadValue(cells, attribute);
                if (value is not null && !cells.IsRowBad)
                    table.Facts.Add(new SecurityDetail(from, id, attribute.Name, value), cells.Line);
            }
            if (memberList is not null && !cells.IsRowBad)
                table.Facts.AddToList(memberList, id, cells.Line);
        }
    }

    private static List<NamedColumn> TakeAttributes(Header header)
    {
        List<NamedColumn> attributes = [];
        foreach (string name in UsualAttributes)
        {
            int column = header.Take(name);
            if (column != Header.NoColumn)
                attributes.Add(new NamedColumn(column, name));
        }
        attributes.AddRange(header.TakeRemaining());
        return attributes;
    }

    private static UniverseDay? FindMemberList(Table table)
    {
        if (table.Options.Universe is not { } universe)
            return null;
        var date = MemberListDate.Find(table);
        table.Log.Note($"they are all the members of {universe}");
        return new UniverseDay(universe, date);
    }

    private static string? ReadValue(Cells cells, NamedColumn attribute) =>
        attribute.Name switch
        {
            "currency" => cells.ReadOptionalCurrency(attribute.Column),
            "country" or "exchange" => cells.ReadAttribute(attribute.Column)?.ToUpperInvariant(),
            "type" => cells.ReadAttribute(attribute.Column)?.ToLowerInvariant(),
            _ => cells.ReadAttribute(attribute.Column),
        };
}
