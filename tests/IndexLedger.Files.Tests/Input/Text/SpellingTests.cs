using System.Text;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using static IndexLedger.Files.Tests.Reading;

namespace IndexLedger.Files.Tests.Input.Text;

/// <summary>The same facts, as different programs and people write them.</summary>
public class SpellingTests
{
    private static readonly Close[] Closes =
    [
        new(Day("2021-03-02"), "0700", 1234.5m),
        new(Day("2021-03-19"), "NA", 0.125m),
    ];

    [Theory]
    [InlineData("date;id;close\n02.03.2021;0700;1.234,50\n19.03.2021;NA;0,125")]
    [InlineData("date\tid\tclose\r\n3/2/2021\t0700\t1,234.5\r\n3/19/2021\tNA\t.125\r\n")]
    [InlineData("date|id|close\r20210302|0700|1'234.5\r20210319|NA|1.25E-1")]
    [InlineData("date id close\n2021-03-02 0700 1234.5\n2021-03-19 NA 0.125")]
    [InlineData("sep=~\ndate~id~close\n2-Mar-21~0700~1 234,5 €\n19-MAR-2021~NA~0,125 €")]
    [InlineData(
        " Trade Date , TICKER ,Close (USD),,\n\n\"March 2nd, 2021\" , =\"0700\" ,\"$1,234.50\",,\n,,,,\n\"Fri, 19 Mar 2021\",NA,USD 0.125,,\n\u001A"
    )]
    [InlineData(",Symbol,Date,Close\n0,'0700,2021-03-02 00:00:00-05:00,1234.5\n1,NA,2021/3/19 4:00 PM,0.125")]
    [InlineData(
        "Closing prices\nAs of,19 March 2021\n\ndate,id,close\n44257,0700,1234.5\ndate,id,close\n# checked\n44274,NA,0.125\n\nTotal,,1234.625\nSource: a vendor, 2021\n2 rows selected"
    )]
    [InlineData(
        "date,id,close\n2021-03-02,0700,1234.5\n2021-03-03,A,N/A\n2021-03-04,A,.\n2021-03-05,A,null\n2021-03-08,A,\n19MAR2021,NA,0.125"
    )]
    public void Closes_read_the_same_however_they_are_written(string text) =>
        Assert.Equal(Closes, Read(text).Facts.All());

    [Theory]
    [InlineData("utf-8", true, "UTF-8")]
    [InlineData("utf-16", true, "UTF-16")]
    [InlineData("utf-16", false, "UTF-16")]
    [InlineData("utf-16BE", true, "UTF-16BE")]
    [InlineData("windows-1252", false, "Windows-1252")]
    public void The_encoding_is_found_and_named_though_the_first_accent_comes_late(
        string name,
        bool marked,
        string said
    )
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string plainRows = string.Concat(Enumerable.Range(0, 9000).Select(row => $"S{row},plain\n"));
        string accentedRows = string.Concat(Enumerable.Range(0, 9000).Select(row => $"Z{row},Société €\n"));
        string text = $"id,name\n{plainRows}{accentedRows}";
        var input = Read([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        Assert.Equal(9000, input.Facts<SecurityDetail>().Count(detail => detail.Value == "Société €"));
        AssertSays(input.Notes(), said);
    }

    [Fact]
    public void Another_code_page_must_be_named()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(1251)?.GetBytes("id,name\nA,Компания") ?? [];
        AssertRefused(() => Read(bytes), "--encoding");
        AssertRefused(() => TextFiles.Decode(bytes, "book.yaml"), "book.yaml", "Save it as UTF-8");
        Assert.Equal("Компания", Read(bytes, "encoding=windows-1251").Facts<SecurityDetail>()[0].Value);
        AssertRefused(() => Read([.. "id,name\nA,é\nB,"u8, 0xE9, (byte)'\n']), "UTF-8 in part only");
        AssertRefused(() => Read([.. "id,name\nA,"u8, 0xE9, .. "\nB,é"u8]), "UTF-8 in part only");
    }

    [Fact]
    public void The_order_of_day_and_month_comes_from_the_whole_file_or_from_the_user()
    {
        string doubtful =
            "date,id,close\n" + string.Concat(Enumerable.Range(0, 5000).Select(row => $"01/02/2021,S{row},1\n"));
        AssertRefused(() => Read(doubtful), "1 problem", "line 2", "2021-02-01 or 2021-01-02", "--date-format dmy");
        Assert.Equal(Day("2021-01-02"), Read(doubtful, "date-format=MM/dd/yyyy").Facts.Prices[0].Date);
        var settled = Read($"{doubtful}13/02/2021,A,1");
        Assert.Equal(Day("2021-02-01"), settled.Facts.Prices[0].Date);
        AssertSays(settled.Notes(), "day first", "line 5002");
        AssertRefused(() => Read($"{doubtful}13/02/2021,A,1\n02/14/2021,A,1"), "line 5003", "day first");
        AssertRefused(() => Read("date,id,close\n19/03/21,A,1"), "2021-03-19 or 2019-03-21");
    }

    [Fact]
    public void The_decimal_mark_comes_from_the_whole_file_or_from_the_user()
    {
        const string doubtful = "date;id;close\n2021-03-19;A;1.234\n";
        AssertRefused(() => Read(doubtful), "1.234 or 1234", "--decimal");
        Assert.Equal(1234, First(Read(doubtful, "decimal=comma")));
        Assert.Equal(1234, First(Read($"{doubtful}2021-03-19;B;5,5")));
        Assert.Equal(1.234m, First(Read($"{doubtful}2021-03-19;B;5.5")));
        Assert.Equal(1.234m, First(Read(doubtful.Replace(';', ','))));
        AssertRefused(
            () => Read($"{doubtful}2021-03-19;B;5,5\n2021-03-19;C;5.5"),
            "line 4",
            "the decimal mark here is a comma",
            "line 3"
        );

        static decimal First(InputRead input) => input.Facts<Close>()[0].Price;
    }

    [Fact]
    public void Percentages_counts_ratios_and_words_are_read_where_they_make_sense()
    {
        Assert.Equal(
            new ShareCount(Day("2021-03-19"), "A", 22_610_000, 0.85m),
            Read("date,id,Shares Outstanding,Free Float\n2021-03-19,A,22.61M,85%").Facts.Others[0]
        );
        Assert.Equal(0.005m, Read("date,series,Rate (%)\n2021-03-19,s,0.5").Facts<InterestRate>()[0].Value);
        Assert.Equal(
            ["-1234.5", "NA", "0.125", "EU"],
            Read("date;id;Net Debt;region\n2021-03-19;A;(1.234,5);NA\n2021-03-19;B;12,5 %;EU\n2021-03-19;C;NA;N/A")
                .Facts<FieldValue>()
                .Select(field => field.Value)
        );
        Assert.Equal("Real Estate", Read("id,name\nA,Real\u00A0Estate").Facts<SecurityDetail>()[0].Value);
        Assert.Equal(
            1.5m,
            Read("Ex Date,Ticker,Action,Ratio\n2021-03-19,A,Stock Split,3-for-2").Facts<CorporateAction>()[0].Ratio
        );
    }

    [Fact]
    public void Rows_that_give_no_fact_are_kept_with_their_reasons_up_to_a_limit()
    {
        string emptyRows = string.Concat(Enumerable.Range(0, 150).Select(row => $"2021-03-19,S{row},N/A\n"));
        var file = Read($"Prices\ndate,id,close\n2021-03-19,A,1\n{emptyRows}End of report").Files[0];
        Assert.Equal((1, 152, 100), (file.Rows, file.SetAsideCount, file.SetAside.Length));
        Assert.Equal([new(1, "a title: 'Prices'"), new(4, "no close for S0 on 2021-03-19")], file.SetAside[..2]);
    }

    [Theory]
    [InlineData("date,id,close\n2021-03-19,A,5%", "not a number")]
    [InlineData("date,id,close\n2021-03-19,A,5M", "not a number")]
    [InlineData("date,id,close\n2021-03-19,A,50¢", "not a number")]
    [InlineData("date,id,close\n2021-03-19,A,\"1,23.5\"", "not a number")]
    [InlineData("date,id,close\n2021-03-19,A,(5)", "above zero")]
    [InlineData("date,id,close\n2021-03-19,#N/A,5", "a value is needed")]
    [InlineData("date,id,close\n2021-03-19,3.78331E+07,5", "spreadsheet")]
    [InlineData("date,id,close\n2021-03-19,A,5\n2021-03-2", "cut short")]
    [InlineData("id,date,close\nA,2021-03-19,5\nB US Equity,,5", "a value is needed")]
    [InlineData("date,id,close\n2021-03-19,A,5\nIn pence from here\n2021-03-22,A,500", "between rows of data")]
    [InlineData("2021-03-19,A,5\ndate,id,close\n2021-03-22,A,5", "above the header")]
    [InlineData("2021-03-19,A,5\n2021-03-22,A,5", "header row missing")]
    [InlineData("id,name\nA,\"Bolt\nB,Nut\nC,Screw\"", "a quote opens here")]
    [InlineData("date,id,close,Close\n2021-03-19,A,5,6", "twice")]
    [InlineData("date,id,clsoe\n2021-03-19,A,5", "--map close=clsoe")]
    [InlineData("date,id,Schlusskurs\n2021-03-19,A,5", "--kind fields")]
    [InlineData("date,id,shares,flaot\n2021-03-19,A,5,0.5", "--map float=flaot")]
    [InlineData("<!DOCTYPE html><title>Sign in</title>", "HTML")]
    [InlineData("", "empty")]
    public void What_could_be_misread_is_refused_with_its_cause(string text, string cause) =>
        AssertRefused(() => Read(text), cause);

    [Theory]
    [InlineData("date-format=soon", "--date-format")]
    [InlineData("closes=unstated", "--closes")]
    [InlineData("map=close", "a pair")]
    [InlineData("map=close=Kurs", "no file has a column 'Kurs'")]
    [InlineData("time-zone=Mars", "--time-zone")]
    [InlineData("colour=red", "Valid choices")]
    public void A_bad_option_is_named(string options, string cause) =>
        AssertRefused(() => Read("date,id,close\n2021-03-19,A,1", options), cause);

    [Theory]
    [
        InlineData("2021-03-19T15:30:07Z", true),
        InlineData("2021-03-19T15:30:07.5-04:00", true),
        InlineData("2021-03-19T23:59:59.1234567+05:30", true)
    ]
    [
        InlineData("2021-03-19T15:30:07-0400", true),
        InlineData("2021-03-19T15:30:07,25Z", true),
        InlineData("2021-03-19T24:30:07Z", false)
    ]
    [
        InlineData("2021-03-19T15:30:07.Z", false),
        InlineData("2021-03-19T15:3x:07Z", false),
        InlineData("2021-03-19T15:30:07.1x+01:00", false),
        InlineData("2021-02-30T15:30:07Z", false)
    ]
    public void An_ISO_time_reads_the_same_by_its_shortcut_as_by_the_pattern(string time, bool isTime)
    {
        // With a space for the T, it takes the long way.
        Assert.Equal(DateText.Read(time.Replace('T', ' ')), DateText.Read(time));
        Assert.Equal(isTime, DateText.Read(time) is not null);
    }
}
