using IndexLedger.Files.Reports;

namespace IndexLedger.Files.Tests.Reports;

public class ReportWriterTests
{
    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-2.5", "-2.5")]
    [InlineData("say \"hi\", twice", "say \"hi\", twice")]
    public void Text_stays_text_in_a_spreadsheet(string text, string cell)
    {
        using var output = new StringWriter();
        ReportWriter.WriteCsv(
            ["name", "change"],
            [
                [text, -1.50m],
            ],
            output
        );
        var row = Assert.Single(Csv.Parse(output.ToString()));
        Assert.Equal((cell, "-1.5"), (row["name"], row["change"]));
    }

    [Fact]
    public void An_official_level_rounds_half_up() =>
        Assert.Equal("1,234.13", ReportWriter.Readable(1234.125m, Show.Level));
}
