using Parquet;
using Parquet.Schema;

namespace IndexLedger.Files.Reports;

/// <summary>Writes a report as Parquet. Every column may hold nulls.</summary>
internal static class ParquetReport
{
    private const int RowsInGroup = 100_000;

    public static async Task WriteAsync(Report report, Stream file)
    {
        CellType[] types = [.. report.Columns.Select((_, column) => CellTypes.Of(report, column))];
        DataField[] fields = [.. UniqueNames(report).Zip(types, FieldOf)];

        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file);
        writer.CustomMetadata = ReportFile.About(report).ToDictionary();
        foreach (var rows in report.Rows.Chunk(RowsInGroup))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (column, field) in fields.Index())
            {
                var cells = Array.ConvertAll(rows, row => CellTypes.ValueOf(report, row, column));
                await WriteColumnAsync(group, field, types[column], cells);
            }
        }
    }

    /// <summary>
    /// A rulebook can name a value as one of the report's own columns, and Parquet finds columns by name.
    /// </summary>
    private static IEnumerable<string> UniqueNames(Report report)
    {
        HashSet<string> taken = [];
        foreach (var column in report.Columns)
        {
            string name = column.Name;
            for (int repeat = 2; !taken.Add(name); repeat++)
                name = $"{column.Name}_{repeat}";
            yield return name;
        }
    }

    private static DataField FieldOf(string name, CellType type) =>
        type switch
        {
            CellType.Whole => new DataField<long?>(name),
            CellType.Number => new DataField<double?>(name),
            CellType.Flag => new DataField<bool?>(name),
            CellType.Date => new DateTimeDataField(name, DateTimeFormat.Date, isNullable: true),
            CellType.Instant => new DateTimeDataField(
                name,
                DateTimeFormat.Timestamp,
                isAdjustedToUTC: true,
                DateTimeTimeUnit.Micros,
                isNullable: true
            ),
            _ => new DataField(name, typeof(string), isNullable: true),
        };

    private static Task WriteColumnAsync(ParquetRowGroupWriter group, DataField field, CellType type, object?[] cells)
    {
        Task WriteAs<T>(Func<object, T> convert)
            where T : struct =>
            group.WriteAsync<T>(field, Array.ConvertAll(cells, cell => cell is null ? (T?)null : convert(cell)));

        return type switch
        {
            CellType.Whole => WriteAs(Convert.ToInt64),
            CellType.Number => WriteAs(CellTypes.ToDouble),
            CellType.Flag => WriteAs(cell => (bool)cell),
            CellType.Date => WriteAs(cell => ((LocalDate)cell).AtMidnight().InUtc().ToDateTimeUtc()),
            CellType.Instant => WriteAs(cell => ((Instant)cell).ToDateTimeUtc()),
            _ => group.WriteAsync(
                field,
                Array.ConvertAll(cells, cell => cell is null ? null : ReportWriter.Exact(cell))
            ),
        };
    }
}
