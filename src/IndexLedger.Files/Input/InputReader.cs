using System.Text;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

public sealed record InputRead(FactSet Facts, IReadOnlyList<FileRead> Files);

public static class InputReader
{
    /// <exception cref="InputException">With the file, line, column and cause of each bad row.</exception>
    public static InputRead Read(IReadOnlyList<InputFile> files, ReadOptions? options = null, Action<InputFile>? done = null)
    {
        var problems = new Problems();
        var facts = new FactCollector(problems);
        List<FileRead> read = [];
        foreach (var file in files)
        {
            try
            {
                if (Read(file, options ?? new(), facts, problems) is { } result) read.Add(result);
            }
            catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException or DecoderFallbackException or NotSupportedException)
            {
                problems.Add(file.Name, 0, null, $"it cannot be read. {error.Message}");
            }
            done?.Invoke(file);
        }
        var all = facts.Finish();
        problems.ThrowIfAny();
        return new(all, read);
    }

    private static FileRead? Read(InputFile file, ReadOptions options, FactCollector facts, Problems problems)
    {
        using var rows = new SeparatedRows(new StreamReader(file.OpenContent(), options.Encoding ?? TextFiles.Detect(InputFile.Start(file.OpenContent, 4)), false, 1 << 16), ',');
        string[] names = rows.Next() ? [.. Enumerable.Range(0, rows.FilledWidth()).Select(column => rows[column].ToString().ToLowerInvariant())] : [];
        var layout = names.Distinct().Count() == names.Length ? Array.Find(Layouts.All, layout => layout.Required.All(names.Contains)) : null;
        if (layout is null)
        {
            problems.Add(file.Name, 1, null, $"the columns ({Words.Some(names)}) match no kind of file. Each needs, once each: " +
                string.Join("; ", Layouts.All.Select(kind => $"{Words.Name(kind.Kind)}: {string.Join(", ", kind.Required)}")) + ".");
            return null;
        }

        var header = new Header(names);
        var cells = new Cells(rows, names, file.Name, problems);
        facts.StartFile(file.Name);
        var readRow = layout.Bind(header, cells, facts);
        int count = 0;
        for (; cells.Next(); count++) readRow();
        string[] unread = [.. header.Rest().Select(column => column.Name)];
        return new(file.Name, file.Sha256(), layout.Kind, count, unread.Length > 0 ? [$"not read: {Words.Some(unread)}"] : [], [], 0);
    }
}
