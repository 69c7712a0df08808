using IndexLedger.Files.Input;

namespace IndexLedger.Http;

/// <summary>Reads the files of a request into memory.</summary>
internal static class Uploads
{
    private const int MaxNameLength = 200;

    public static bool IsMultipart(HttpRequest request) =>
        request.ContentType?.StartsWith("multipart/form-data", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>The parts of a form, or else the body as one file called <paramref name="bodyName"/>.</summary>
    public static async Task<List<InputFile>> ReadAllAsync(HttpRequest request, string? bodyName = null)
    {
        if (!IsMultipart(request))
            return [await BufferAsync(bodyName ?? "upload", request.Body)];

        var form = await request.ReadFormAsync(request.HttpContext.RequestAborted);
        if (form.Files.Count == 0)
            throw new UsageException("The form holds no file.");

        List<InputFile> files = [];
        foreach (var file in form.Files)
            files.Add(await ReadAsync(file));
        return files;
    }

    public static Task<InputFile> ReadAsync(IFormFile file) => BufferAsync(file.FileName, file.OpenReadStream());

    private static async Task<InputFile> BufferAsync(string name, Stream content)
    {
        using var bytes = new MemoryStream();
        await content.CopyToAsync(bytes);

        var printable = Path.GetFileName(name).Where(letter => !char.IsControl(letter));
        string safeName = string.Concat(printable.Take(MaxNameLength));
        return InputFile.Of(safeName, bytes.ToArray());
    }
}
