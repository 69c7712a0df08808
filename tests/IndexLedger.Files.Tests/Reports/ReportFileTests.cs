using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using IndexLedger.Files.Reports;
using ParquetSharp;
using Column = IndexLedger.Files.Reports.Column;
using Encoding = System.Text.Encoding;

namespace IndexLedger.Files.Tests.Reports;

/// <summary>Reads the files back with other libraries than wrote them: Apache Arrow's, and ExcelDataReader.</summary>
public class ReportFileTests
{
    private static readonly string[] Texts =
    [
        "0700",
        "=1+1",
        "1e5",
        "2021-03-04",
        " Ż 株 <&> ",
        "a\r\nb\u0001",
        "_x0041_",
    ];
    private static readonly DateTime Time = new(2021, 3, 4, 14, 30, 5, 250, DateTimeKind.Utc);

    private static readonly Report Sample = Report.Of(
        "A <title>",
        Texts,
        ("id", Show.Text, text => text),
        ("date", Show.Text, _ => Day("2021-03-04")),
        ("recorded_at", Show.Text, _ => Instant.FromDateTimeUtc(Time)),
        ("level", Show.Level, text => text == "=1+1" ? null : 1234.5678901234567m),
        ("position", Show.Hidden, _ => 5_000_000_000),
        ("back_tested", Show.Hidden, _ => true),
        ("official", Show.Text, _ => "1234.50")
    ) with
    {
        Position = 42,
        Notes = ["A note."],
    };

    [Fact]
    public void Parquet_has_real_dates_and_numbers_and_keeps_text_as_text()
    {
        using var file = OpenParquet(Sample);

        Assert.Equal(Texts, Read<string>(file, 0));
        Assert.Equal(new Date(2021, 3, 4), Read<Date?>(file, 1)[0]);
        Assert.Equal(Time, Read<DateTime?>(file, 2)[0]);
        Assert.Equal([1234.5678901234567, null], Read<double?>(file, 3)[..2]);
        Assert.Equal(5_000_000_000, Read<long?>(file, 4)[0]);
        Assert.True(Read<bool?>(file, 5)[0]);
        Assert.Equal(1234.5, Read<double?>(file, 6)[0]);
        AssertSays(TypesOf(Sample)[2], "isAdjustedToUTC=true", "microseconds");
        var about = file.FileMetaData.KeyValueMetadata;
        Assert.Equal(("A <title>", "42", "A note."), (about["title"], about["position"], about["notes"]));
    }

    [Fact]
    public void Parquet_has_the_same_types_with_no_rows_and_with_empty_cells()
    {
        Assert.Equal(TypesOf(Sample), TypesOf(Sample with { Rows = [] }));
        var blank = Sample with { Rows = [new object?[Sample.Columns.Count]] };
        Assert.Equal(TypesOf(Sample), TypesOf(blank));
        using var file = OpenParquet(blank);
        Assert.Null(Assert.Single(Read<Date?>(file, 1)));
    }

    [Fact]
    public void Parquet_takes_mixed_cells_as_text_and_tells_repeated_names_apart()
    {
        Column[] columns = [new("value"), new("value")];
        using var file = OpenParquet(
            new Report(
                "",
                columns,
                [
                    [Day("2021-03-04"), 1],
                    ["not yet", 2.5m],
                ]
            )
        );

        Assert.Equal(["2021-03-04", "not yet"], Read<string>(file, 0));
        Assert.Equal([1, 2.5], Read<double?>(file, 1));
        Assert.Equal("value_2", file.FileMetaData.Schema.Column(1).Name);
    }

    [Fact]
    public void Xlsx_has_real_dates_and_numbers_and_keeps_text_as_text()
    {
        var sheets = ReadXlsx(Sample);

        var rows = sheets["Data"];
        Assert.Equal(Sample.Columns.Select(column => column.Name), rows[0]);
        Assert.Equal(["0700", new DateTime(2021, 3, 4), Time, 1234.5678901234567, 5e9, true, 1234.5], rows[1]);
        Assert.Equal(Texts, rows.Skip(1).Select(row => row[0]));
        Assert.Null(rows[2][3]);
        Assert.Equal(["A <title>", "42", "A note."], sheets["About"].Select(row => row[1]));
        Assert.Single(ReadXlsx(Sample with { Rows = [] })["Data"]);
    }

    [Fact]
    public void Xlsx_gives_as_text_what_Excel_has_no_value_for()
    {
        var report = new Report(
            "",
            [new("value")],
            [
                [Day("1900-02-01")],
                [double.NaN],
            ]
        );
        Assert.Equal(["value", "1900-02-01", "NaN"], ReadXlsx(report)["Data"].Select(row => row[0]));
    }

    [Fact]
    public void Xlsx_refuses_what_Excel_would_cut_off()
    {
        var tooMany = new Report("", [new("id")], [.. Enumerable.Repeat<object?[]>(["A"], 1_048_576)]);
        AssertRefused(() => ReportFile.ToBytes(tooMany, Format.Xlsx), "1,048,575 rows", "has 1,048,576", "parquet");
        var tooLong = tooMany with
        {
            Rows =
            [
                [new string('a', 32_768)],
            ],
        };
        AssertRefused(() => ReportFile.ToBytes(tooLong, Format.Xlsx), "32,767 characters", "'id'");
    }

    [Fact]
    public void Xlsx_does_not_hold_the_time_at_which_it_was_written()
    {
        using var zip = new ZipArchive(new MemoryStream(ReportFile.ToBytes(Sample, Format.Xlsx)));
        Assert.All(zip.Entries, entry => Assert.Equal(1980, entry.LastWriteTime.Year));
        Assert.Null(zip.GetEntry("docProps/core.xml"));
    }

    private static ParquetFileReader OpenParquet(Report report) =>
        new(new MemoryStream(ReportFile.ToBytes(report, Format.Parquet)));

    private static T[] Read<T>(ParquetFileReader file, int column)
    {
        using var group = file.RowGroup(0);
        using var cells = group.Column(column).LogicalReader<T>();
        return cells.ReadAll((int)group.MetaData.NumRows);
    }

    private static string[] TypesOf(Report report)
    {
        using var file = OpenParquet(report);
        var columns = Enumerable.Range(0, report.Columns.Count).Select(file.FileMetaData.Schema.Column);
        return [.. columns.Select(column => $"{column.PhysicalType} {column.LogicalType}")];
    }

    private static Dictionary<string, List<object?[]>> ReadXlsx(Report report)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(ReportFile.ToBytes(report, Format.Xlsx)));
        Dictionary<string, List<object?[]>> sheets = [];
        do
        {
            var rows = sheets[reader.Name] = [];
            while (reader.Read())
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
        } while (reader.NextResult());
        return sheets;
    }
}
