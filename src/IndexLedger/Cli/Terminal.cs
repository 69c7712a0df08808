using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using IndexLedger.Engine;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger;

namespace IndexLedger.Cli;

/// <summary>Where a command writes. Results go to the output, and everything else to the messages.</summary>
/// <param name="openOutputBytes">Opens the same output for UTF-8, which is quicker for large results.</param>
internal sealed class Terminal(TextWriter output, TextWriter messages, Func<Stream> openOutputBytes)
{
    private const int MinWindowWidth = 80;
    private const int UnlimitedWidth = 4000;
    private const int CsvBufferSize = 64 * 1024;

    public TextWriter Output => output;

    public bool IsOutputAWindow { get; init; }

    private bool AreMessagesAWindow { get; init; }

    private int Width => IsOutputAWindow ? Math.Max(MinWindowWidth, Console.WindowWidth) : UnlimitedWidth;

    /// <summary>This process's standard output and standard error.</summary>
    public static Terminal OfConsole() =>
        new(Console.Out, Console.Error, Console.OpenStandardOutput)
        {
            IsOutputAWindow = !Console.IsOutputRedirected,
            AreMessagesAWindow = !Console.IsErrorRedirected,
        };

    public void Notify(string message) => messages.WriteLine(TextTable.ToPrintable(message));

    public void MustBeAbleToShow(Format format)
    {
        if (!format.IsBinary() || !IsOutputAWindow)
            return;
        string name = Words.Name(format);
        throw new UsageException($"A terminal cannot show {name}. Send it to a file: add '> answer.{name}'.");
    }

    public void Show(Report report, Format format)
    {
        MustBeAbleToShow(format);
        switch (format)
        {
            case Format.Table:
                WriteTable(report);
                break;
            case Format.Csv:
                WriteCsv(report);
                break;
            case Format.Json:
                WriteJson(report);
                break;
            default:
                WriteBytes(ReportFile.ToBytes(report, format));
                break;
        }

        foreach (string note in report.Notes)
            Notify(note);
    }

    /// <summary>Runs long work, with progress bars where a person watches.</summary>
    public Task<T> ShowProgressAsync<T>(string title, Func<IWorkProgress, Task<T>> work) =>
        AreMessagesAWindow ? ProgressBars.RunAsync(messages, title, work) : work(new NoProgress());

    /// <summary>For long work that reports no progress and has no result.</summary>
    public Task ShowWaitingAsync(string title, Func<Task> work) => ShowProgressAsync<object?>(title, async _ =>
        {
            await work();
            return null;
        });

    private void WriteTable(Report report)
    {
        string title = TextTable.ToPrintable(report.Title);
        if (report.Rows.Count == 0)
            output.WriteLine($"{title} (no rows)");
        else
            output.Write($"{title}\n{new TextTable(report).Render(Width)}\n");
    }

    private void WriteCsv(Report report)
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var writer = new StreamWriter(openOutputBytes(), utf8, CsvBufferSize);
        ReportWriter.WriteCsv(report, writer);
    }

    private void WriteBytes(byte[] file)
    {
        using var bytes = openOutputBytes();
        bytes.Write(file);
    }

    private void WriteJson(Report report)
    {
        var options = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using var bytes = openOutputBytes();
        using (var json = new Utf8JsonWriter(bytes, options))
            ReportWriter.WriteJson(report, json);
        bytes.Write("\n"u8);
    }
}
