using System.Net;
using System.Reflection;
using System.Runtime.Loader;
using IndexLedger.Ledger.Licensing;
using IndexLedger.Ledger.Users;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using NJsonSchema.CodeGeneration.CSharp;
using NSwag;
using NSwag.CodeGeneration.CSharp;
using NSwag.CodeGeneration.OperationNameGenerators;

namespace IndexLedger.Tests.Api;

public class GeneratedClientTests(TestPostgres postgres)
{
    /// <summary>It compiles only if the answers have types.</summary>
    private const string Program = """
        using System;
        using System.IO;
        using System.Linq;
        using System.Net.Http;
        using System.Threading.Tasks;
        using Generated;

        public static class Program
        {
            public static async Task<string> RunAsync(HttpClient http)
            {
                var client = new Client(http);
                var file = new FileParameter(new MemoryStream("date,id,close\n2021-04-12,A,66"u8.ToArray()), "a.csv");
                long added = (await client.POST_api_v1_importsAsync(files: [file])).Added;
                var user = new NewUser { Name = "fund", Role = Role.Reader };
                string key = (await client.POST_api_v1_usersAsync(user)).Result.Key;
                Level level = (await client.GET_api_v1_indices_id_levelsAsync("p", on: "2021-04-06")).Items.Single();
                double weight = (await client.GET_api_v1_indices_id_constituentsAsync("p")).Items.First().Weight;
                string answers = $"{added} {key[..3]} {level.Date:MMM d} {level.Price_return} {weight}";
                try
                {
                    await client.GET_api_v1_indices_id_levelsAsync("q");
                    return answers;
                }
                catch (ApiException<Problem> refused)
                {
                    return $"{answers} {refused.Result.Status}";
                }
            }
        }
        """;

    [Fact]
    public async Task A_client_that_is_generated_from_the_document_runs_against_the_service()
    {
        await using var service = await NewServiceAsync();
        using var http = await ConnectAsync(service, Role.Admin);
        var document = await OpenApiDocument.FromJsonAsync(
            await http.GetStringAsync("/openapi/v1.json", Cancellation),
            Cancellation
        );
        var settings = new CSharpClientGeneratorSettings
        {
            ClassName = "Client",
            UseBaseUrl = false,
            GenerateOptionalParameters = true,
            OperationNameGenerator = new SingleClientFromOperationIdOperationNameGenerator(),
            CSharpGeneratorSettings = { Namespace = "Generated", JsonLibrary = CSharpJsonLibrary.NewtonsoftJson },
        };

        var program = Compile(new CSharpClientGenerator(document, settings).GenerateFile(), Program);

        var run = program.GetType("Program")?.GetMethod("RunAsync")?.Invoke(null, [http]);
        Assert.Equal("1 il_ Apr 6 100 0.6 404", await Assert.IsAssignableFrom<Task<string>>(run));
    }

    [Fact]
    public async Task An_answer_keeps_its_tag_at_a_position_and_loses_it_when_it_changes()
    {
        await using var service = await NewServiceAsync();
        using var http = await ConnectAsync(service, Role.Reader);
        string now = "/api/v1/indices/p/levels";
        string then = $"{now}?knownAt={await service.Ledger.PositionAsync()}";
        using var first = await http.GetAsync(then, Cancellation);
        async Task<HttpStatusCode> StatusAsync(string address)
        {
            using var response = await http.GetAsync(address, Cancellation);
            return response.StatusCode;
        }

        http.DefaultRequestHeaders.Add("If-None-Match", first.Headers.ETag?.Tag);
        await service.Ledger.ImportAsync(
            new SmallMarket("2021-04-12", "2021-04-12").From("2021-04-12", "A", 61).From("2021-04-12", "B", 40).Facts
        );
        await service.Ledger.CalculateAsync();

        Assert.Equal(HttpStatusCode.NotModified, await StatusAsync(then));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(now));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync($"{then}&format=csv"));
        await service.Ledger.Session.SendAsync<object>(
            new EndLicence(Actor.OperatingSystemUser("owner"), new Holder(HolderKind.User, "the-reader"), [])
        );
        Assert.Equal(HttpStatusCode.NotFound, await StatusAsync(then));
    }

    private static Assembly Compile(params string[] sources)
    {
        string[] libraries = $"{AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")}".Split(Path.PathSeparator);
        var needed = libraries.Where(path =>
            Path.GetFileName(path).Split('.')[0] is "System" or "Newtonsoft" or "netstandard"
        );
        var compilation = CSharpCompilation.Create(
            "generated",
            sources.Select(source => CSharpSyntaxTree.ParseText(source)),
            needed.Select(path => MetadataReference.CreateFromFile(path)),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary)
        );
        using var image = new MemoryStream();
        var emitted = compilation.Emit(image);
        Assert.True(
            emitted.Success,
            string.Join('\n', emitted.Diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error).Take(8))
        );
        image.Position = 0;
        return AssemblyLoadContext.Default.LoadFromStream(image);
    }

    private static async Task<HttpClient> ConnectAsync(TestService service, Role role) =>
        new()
        {
            BaseAddress = new Uri(await service.ListenAsync()),
            DefaultRequestHeaders = { Authorization = new("Bearer", service.Keys[role]) },
        };

    private async Task<TestService> NewServiceAsync()
    {
        var service = await TestService.NewAsync(postgres);
        await service.Ledger.ImportAsync(
            new SmallMarket("2021-04-01", "2021-04-09").Stock("A", 60).Stock("B", 40).Facts
        );
        await service.Ledger.CreateAsync("p", SmallMarket.Rulebook("extends: price-weighted", "2021-04-01"));
        await service.Ledger.CalculateAsync();
        return service;
    }
}
