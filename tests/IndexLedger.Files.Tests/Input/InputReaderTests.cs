using System.IO.Compression;
using System.Text;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Files.Reports;

namespace IndexLedger.Files.Tests.Input;

public class InputReaderTests
{
    private static InputRead Read(params string[] files) =>
        InputReader.Read([
            .. files.Select((text, at) => InputFile.Of($"file{at + 1}.csv", Encoding.UTF8.GetBytes(text))),
        ]);

    [Theory]
    [InlineData("ex_date,id,type,amount,per\n2021-03-19,A,dividend,2,share", "Valid choices: old, new")]
    [InlineData(
        "universe,id,added,announced\nu,A,2021-03-19,2021-03-22",
        "announced after it took effect, on 2021-03-19"
    )]
    [InlineData("universe,id,added,removed,announced\nu,A,2021-01-04,2021-03-19,2021-03-22", "on 2021-03-19")]
    public void Terms_for_unknown_shares_and_an_announcement_after_the_fact_are_refused(string file, string cause) =>
        AssertRefused(() => Read(file), cause);

    [Fact]
    public void Every_kind_of_fact_comes_back_from_the_files_written_for_it()
    {
        var simulated = Simulated.Market(seed: 5, companies: 12);
        var facts = simulated with
        {
            Others =
            [
                .. simulated.Others,
                new Tick(Instant.FromUtc(2021, 3, 19, 14, 30), "A", 10.5m),
                new Closure(Day("2021-03-18"), "X", "a \"storm\", again"),
                new CalendarSpan(Day("2021-01-01"), "X", Day("2021-12-31"), "friday saturday", "Asia/Riyadh"),
                new CloseSpan(Day("2021-01-04"), "A", Day("2021-03-19"), CloseTerms.SplitAdjusted),
                new SeriesLevel(Day("2021-03-19"), "SPX", 3913.1m),
                new SuppliedBasket(Day("2021-03-19"), "b", BasketTerms.Weight, [new("A", 0.6m), new("B", 0.4m)]),
                new SuppliedBasket(Day("2021-03-22"), "b", BasketTerms.Shares, [new("A", 7, Factor: 0.5m)]),
                new CorporateAction(Day("2021-03-19"), "A", ActionType.Dividend, Amount: 2) { Per = TermsPer.Old },
                new MemberAdded(Day("2021-01-04"), "v", "A") { Announced = Day("2020-12-18") },
                new MemberRemoved(Day("2021-03-22"), "v", "A", Day("2021-01-04")) { Announced = Day("2021-03-05") },
            ],
        };
        using var folder = new ScratchFolder();
        FactFiles.Write(facts, folder.Path);

        var input = InputReader.Read(InputFile.Find([folder.Path]));
        Assert.Equal(Enum.GetValues<FactKind>(), input.Files.Select(file => file.Kind).Order());
        Assert.Equal(
            facts.All().OrderBy(fact => fact.Key(), FactKey.Order),
            input.Facts.All().OrderBy(fact => fact.Key(), FactKey.Order)
        );
    }

    [Theory]
    [InlineData("date,id,close\n2021-03-19,A,0", "close", "above zero")]
    [InlineData("date,id,close\n2021-03-19,A,-3", "close", "above zero")]
    [InlineData("date,id,close\n2021-03-19,A,12x", "close", "not a number")]
    [InlineData("date,id,close\n2021-02-30,A,10", "date", "not a date")]
    [InlineData("date,id,close\n2021-03-19,,10", "id", "empty")]
    [InlineData("date,id,close\n2021-03-19,A,1,234.50", null, "has 4 cells")]
    [InlineData("date,id,close,volume\n2021-03-19,A,12", null, "cut short")]
    [InlineData("date,id,shares,float\n2021-03-19,A,100,85", "float", "fraction")]
    [InlineData("date,country,rate\n2021-03-19,US,30", "rate", "fraction")]
    [InlineData("time,id,price\n2021-03-19T10:00:00,A,1", "time", "offset")]
    [InlineData("universe,id,added,removed\nu,A,2021-03-19,2021-03-18", "removed", "after the first day in")]
    [InlineData("ex_date,id,type,ratio\n2021-03-19,A,splitt,2", "type", "stock_dividend")]
    [InlineData("ex_date,id,type,amount,ratio\n2021-03-19,A,dividend,1,2", "ratio", "takes no ratio")]
    [InlineData("ex_date,id,type,ratio,other\n2021-03-19,A,spin_off,2,", "other", "needs a value")]
    public void A_bad_row_is_named_by_file_line_column_and_cause(string csv, string? column, string cause)
    {
        var problem = Assert.Single(Assert.Throws<InputException>(() => Read(csv)).Problems);
        Assert.Equal(("file1.csv", 2, column), (problem.File, problem.Line, problem.Column));
        AssertSays(problem.Cause, cause);
    }

    [Fact]
    public void The_first_fifty_bad_rows_are_listed_and_all_are_counted()
    {
        var error = Assert.Throws<InputException>(() =>
            Read("date,id,close\n" + string.Concat(Enumerable.Range(0, 80).Select(row => $"2021-03-19,S{row},0\n")))
        );
        Assert.Equal(Enumerable.Range(2, 50), error.Problems.Select(problem => problem.Line));
        AssertSays(error.Message, "80 problems");
    }

    [Fact]
    public void Two_values_for_one_key_name_both_lines_and_a_repeat_is_dropped()
    {
        const string prices = "date,id,close\n2021-03-19,A,10\n";
        Assert.Equal(1, Read(prices, $"{prices}2021-03-19,A,10.00").Facts.Count);
        AssertRefused(
            () => Read(prices, "date,id,close\n2021-03-19,B,5\n2021-03-19,A,11"),
            "file2.csv, line 3",
            "is 11 here, but 10 on line 2 of file1.csv"
        );
    }

    [Fact]
    public void The_order_of_rows_and_columns_changes_nothing() =>
        Assert.Equal(
            Read(
                "date,id,close\n2021-03-19,A,1\n2021-03-19,B,2\n2021-03-22,A,3",
                "date,id,x\n2021-03-19,A,1\n2021-03-19,B,2"
            )
                .Facts.All(),
            Read(
                "x,id,date\n2,B,2021-03-19\n1,A,2021-03-19",
                "close,date,id\n3,2021-03-22,A\n2,2021-03-19,B\n1,2021-03-19,A"
            )
                .Facts.All()
        );

    [Fact]
    public void Gzip_is_read_and_a_cut_off_one_is_refused()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(
                Encoding.UTF8.GetBytes(
                    "date,id,close\n"
                        + string.Concat(Enumerable.Range(1, 5000).Select(row => $"2021-03-19,S{row},{row}\n"))
                )
            );
        }

        Assert.Equal(5000, InputReader.Read([InputFile.Of("p.csv.gz", packed.ToArray())]).Facts.Count);
        AssertRefused(
            () => InputReader.Read([InputFile.Of("p.csv.gz", packed.ToArray()[..^9])]),
            "p.csv.gz",
            "cannot be read"
        );
    }
}
