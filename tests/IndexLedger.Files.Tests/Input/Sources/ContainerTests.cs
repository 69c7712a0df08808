using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using static IndexLedger.Files.Tests.Reading;
using static IndexLedger.Files.Tests.Xlsx;

namespace IndexLedger.Files.Tests.Input.Sources;

/// <summary>Archives, workbooks, and the limits on them.</summary>
public class ContainerTests
{
    private const string Prices = "date,id,close\n2021-03-19,A,10.5\n";

    [Fact]
    public void Each_table_of_an_archive_is_read_and_the_rest_is_named()
    {
        byte[] zip = Zip(
            ("in/prices.csv", Prices),
            ("in/names.txt", "id\tname\nA\tAcme"),
            ("README.txt", "Thank you."),
            ("terms.pdf", "%PDF"),
            ("__MACOSX/._prices.csv", "\0")
        );
        var input = Read(zip, name: "all.zip");
        Assert.Equal(
            [("all.zip/in/names.txt", FactKind.Securities), ("all.zip/in/prices.csv", FactKind.Prices)],
            input.Files.Select(file => (file.Name, file.Kind))
        );
        Assert.All(input.Files, file => Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(zip)), file.Sha256));
        AssertSays(input.Notes(), "README.txt, terms.pdf");
        AssertRefused(() => Read(Zip(("a.csv", Prices), ("b.csv", "x,y\n1,2"))), "b.csv", "match no kind");
    }

    [Fact]
    public void A_digit_changed_inside_an_archive_is_noticed()
    {
        byte[] zip = Zip(CompressionLevel.NoCompression, ("p.csv", Encoding.UTF8.GetBytes(Prices)));
        zip[zip.AsSpan().IndexOf("10.5"u8)] = (byte)'2';
        AssertRefused(() => Read(zip), "checksum");
    }

    [Fact]
    public void A_workbook_keeps_its_dates_numbers_and_leading_zeros()
    {
        var day = new DateOnly(2021, 3, 2);
        byte[] book = Workbook(
            (
                "Cover",
                [
                    ["Month-end pack"],
                ]
            ),
            (
                "Closes",
                [
                    ["Closing prices"],
                    [],
                    ["Date", "Ticker", "Close"],
                    [day, (700.0, Style.FourDigits), 1.234],
                    [day, "NA", 0.1 + 0.2],
                ]
            ),
            (
                "Float",
                [
                    ["Date", "Ticker", "Shares", "Float %"],
                    [day, "A", 5000, (0.85, Style.Percentage)],
                    [day, "B", 5000, 40],
                ]
            )
        );
        var input = Read(book, "decimal=comma", "pack.xlsx");
        Assert.Equal(
            [new(Day("2021-03-02"), "0700", 1.234m), new(Day("2021-03-02"), "NA", 0.3m)],
            input.Facts<Close>()
        );
        Assert.Equal([0.85m, 0.4m], input.Facts<ShareCount>().Select(count => count.FreeFloat));
        AssertSays(input.Notes(), "sheet 'Closes'", "no table is found there: Cover");
        Assert.Equal(FactKind.Shares, Assert.Single(Read(Gzip(book), "sheet=float").Files).Kind);
        AssertRefused(() => Read(book, "sheet=Prices"), "only Cover, Closes, Float");
    }

    [Fact]
    public void Dates_that_a_spreadsheet_converted_only_in_part_are_refused() =>
        AssertRefused(
            () =>
                Read(
                    Workbook(
                        (
                            "S",
                            [
                                ["date", "id", "close"],
                                [new DateOnly(2021, 12, 3), "A", 1],
                                ["15/03/2021", "A", 1],
                            ]
                        )
                    )
                ),
            "swapped days and months"
        );

    [Fact]
    public void What_is_beyond_a_limit_is_refused_by_that_limit()
    {
        byte[] blank =
        [
            .. Encoding.UTF8.GetBytes(Prices),
            .. Enumerable.Repeat(Encoding.UTF8.GetBytes($"{new string(' ', 9999)}\n"), 3500).SelectMany(line => line),
        ];
        AssertRefused(() => Read(Gzip(blank)), "unpacks to more than 32 MiB");
        AssertRefused(() => Read(Zip(CompressionLevel.Optimal, ("p.csv", blank))), "unpacks to more than");
        AssertRefused(() => Read(Gzip(Gzip(Gzip(Encoding.UTF8.GetBytes(Prices))))), "2 deep");
        AssertRefused(() => Read($"date{new string(',', 20_001)}"), "20,000 columns");
        AssertRefused(() => Read($"id,name\nA,{new string('x', 40_000)}"), "32,767 characters");
        AssertRefused(() => Read($"{Prices}\"{new string('x', 17_000_000)}"), "16 million characters");
        AssertRefused(() => InputReader.Read([new("huge.csv", () => new Huge())]), "4 GiB");
    }

    private sealed class Huge : MemoryStream
    {
        public override long Length => 5L << 30;
    }
}
