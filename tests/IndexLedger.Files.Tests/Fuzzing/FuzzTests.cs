using System.Text;
using IndexLedger.Engine;
using IndexLedger.Engine.Checks;
using IndexLedger.Files.Rulebooks;
using static IndexLedger.Files.Tests.Reading;
using static IndexLedger.Files.Tests.Xlsx;

namespace IndexLedger.Files.Tests.Fuzzing;

/// <summary>
/// Whatever is done to a good file, reading it gives facts or a refusal. INDEXLEDGER_FUZZ_ROUNDS runs it for longer.
/// </summary>
public class FuzzTests
{
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("INDEXLEDGER_FUZZ_ROUNDS"),
        out int rounds
    )
        ? rounds
        : 1500;

    private static readonly string[] Tables =
    [
        "date,id,close,volume\n2021-03-18,A,10.5,100\n2021-03-19,A,11,200\n2021-03-19,B,1234.5,0\n",
        "Prices\nDate;Ticker;PX_LAST\n18.03.2021;A;1.234,5\n19.03.2021;A;N/A\nSource: a vendor\n",
        "Date,Close,Volume,Dividends,Stock Splits\n2021-03-16,49,200,0,0\n2021-03-17,49.98,200,0,0\n2021-03-18,50.5,200,1.02,0\n2021-03-19,51,200,0,2\n",
        "ex_date,id,type,amount,ratio,price,other\n2021-03-19,A,split,,3:2,,\n2021-03-19,B,spin_off,,0.5,4,C\n2021-03-22,A,dividend,0.5,,,\n",
        "Date,AAA,BBB\n3/18/2021,1,2\n3/19/2021,,2.5\n",
        "Date,USD,JPY\n19 March 2021,1.25,125\n",
        "DATE,DTB3\n2021-03-18,.\n2021-03-19,0.02\n",
        "Price,Close,Volume\nTicker,A,A\nDate,,\n2021-03-18,1,70\n2021-03-19,2,80\n",
        "Holdings as of,\"Mar 19, 2021\"\nTicker,Name,Weight (%),Asset Class,Location\nA,\"Acme, Inc.\",60,Equity,France\nUSD,Cash,40,Cash,-\n",
        "time,id,price\n2021-03-19T10:00:00-04:00,A,1\n2021-03-19 10:01,A,2\n",
        "id,name,currency,from\nA,Acme,USD,2021-03-19\n",
        "date,id,roe,style\n2021-03-19,A,12%,NA\n",
        "universe,id,added,removed\nu,A,2021-03-01,2021-03-19\n",
        "calendar,from,through,weekend\nX,2021-01-01,2021-12-31,sunday\n",
        "date,id,shares,float\n2021-03-19,A,5M,85%\n",
        "date,currency,per_usd\n2021-03-19,EUR,0.8\n",
        "id,from,through,closes\nA,2021-03-01,2021-03-19,adjusted\n",
    ];

    private static readonly string[] Pieces =
    [
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        "\"",
        " ",
        ".",
        "-",
        "%",
        "(",
        ")",
        "=",
        "'",
        ":",
        "#",
        "\0",
        "é",
        "\uFEFF",
        "0",
        "1e28",
        "1e-28",
        "79228162514264337593543950335",
        "999999999999",
        "0.000000000001",
        "N/A",
        "M",
        "date",
        "id",
        "close",
        "split",
        "sep=;\n",
        "1900-01-01",
        "2199-12-31T23:59:59-18:00",
        "31/12/99",
        "99999",
        "[",
        "{",
        "- ",
        "&a",
        "*a",
        "  ",
    ];

    private static readonly string[] OptionSets =
    [
        "",
        "id=A universe=u base=EUR time-zone=Europe/Paris",
        "id=A closes=adjusted date-format=ymd decimal=comma",
        "id=A closes=split-adjusted",
        "kind=rates",
        "kind=fx base=USD",
        "kind=actions id=A",
        "kind=members universe=u date=2021-03-19",
        "kind=prices",
        "kind=ticks id=A",
    ];

    [Fact]
    public void Damaged_tables_give_facts_that_can_be_checked_or_a_refusal() => Fuzz(seed: 1, random =>
        {
            var text = Damage(Tables[random.Next(Tables.Length)], random);
            var options = OptionSets[random.Next(2) == 0 ? 1 : random.Next(OptionSets.Length)];
            return ($"{options}\n{text}", () =>
                new DataChecks(
                    new Engine.Market.MarketBuilder().Add(Read(text, options).Facts).Build(),
                    Dates.Beginning,
                    Dates.End
                ).Run()
            );
        });

    [Fact]
    public void Damaged_archives_workbooks_and_encodings_give_facts_or_a_refusal()
    {
        var parts = WorkbookParts(
            (
                "S",
                [
                    ["date", "id", "close"],
                    [new DateOnly(2021, 3, 19), "A", 1.5],
                    ["2021-03-22", (7.0, Style.FourDigits), 2],
                ]
            )
        );
        byte[][] files =
        [
            Gzip(Encoding.UTF8.GetBytes(Tables[0])),
            Zip(("a.csv", Tables[0]), ("b.csv", Tables[3])),
            Zip(parts),
            Encoding.Unicode.GetBytes(Tables[0]),
            [0xD0, 0xCF, 0x11, 0xE0, .. new byte[600]],
        ];
        Fuzz(seed: 2, random =>
        {
            byte[] bytes = [.. files[random.Next(files.Length)]];
            for (int count = random.Next(3); count > 0; count--)
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            if (random.Next(5) == 0)
                bytes = bytes[..random.Next(bytes.Length)];
            if (random.Next(4) == 0)
            {
                int hit = random.Next(parts.Count);
                bytes = Zip(parts.Select((part, at) => at == hit ? (part.Name, Damage(part.Text, random)) : part));
            }

            return (Convert.ToBase64String(bytes), () => Read(bytes));
        });
    }

    [Fact]
    public void Damaged_rulebooks_give_a_rulebook_or_a_refusal()
    {
        string[] books =
        [
            RulebookFile.Shipped("equal-weight").Text,
            RulebookFile.Shipped("sp-500-momentum").Text,
            "extends: mg-large-core\n# Our own list, as agreed\nname: Large companies of our own list\nbase_date: 2021-03-19\nbase_value: 100\n",
        ];
        Fuzz(seed: 3, random =>
        {
            string text = Damage(books[random.Next(books.Length)], random);
            return (text, () => RulebookFile.Parse(text, "test.yaml"));
        });
    }

    private static void Fuzz(int seed, Func<Random, (string Input, Func<object> Read)> make)
    {
        var random = new Random(seed);
        int read = 0;
        for (int round = 0; round < Rounds; round++)
        {
            var (input, attempt) = make(random);
            var error = Record.Exception(attempt);
            Assert.True(error is null or RefusalException { Message.Length: > 0 }, $"Round {round}: {error}\n{input}");
            if (error is null)
                read++;
        }
        // Damage that always or never spoiled a file would test little.
        Assert.InRange(read, Rounds / 20, Rounds * 19 / 20);
    }

    private static string Damage(string text, Random random)
    {
        for (int count = random.Next(1, 4); count > 0 && text.Length > 0; count--)
        {
            int at = random.Next(text.Length);
            int end = Math.Min(text.Length, at + random.Next(12));
            int cell = text.LastIndexOfAny([',', ';', '\n', ' '], at) + 1;
            int separator = text.IndexOfAny([',', ';', '\n'], cell);
            int cellEnd = separator >= 0 ? separator : text.Length;
            string piece = Pieces[random.Next(Pieces.Length)];
            text = random.Next(6) switch
            {
                0 => text.Insert(at, piece),
                1 => text.Remove(at, end - at),
                2 => text.Insert(random.Next(text.Length), text[at..end]),
                _ => text[..cell] + piece + text[cellEnd..],
            };
        }
        return text;
    }
}
