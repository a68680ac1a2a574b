using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;

namespace TankEdge.Tests.Architecture;

public sealed class DependencyTests
{
    // A project may use those that it names here, and whatever they may use.
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Core"] = [],
        ["Control"] = ["Core"],
        ["Process"] = ["Core"],
        ["Planning"] = ["Control", "Process"],
        ["Files"] = ["Core"],
        ["FieldIo"] = ["Core"],
        ["Link"] = ["Core"],
        ["Storage"] = ["Core"],
        ["Hosting"] = ["Files", "Link"],
        ["Edge"] = ["Control", "Files", "FieldIo", "Hosting", "Link", "Storage"],
        ["Coordinator"] = ["Planning", "Files", "Hosting", "Link", "Storage"],
        ["Simulation"] = ["Edge", "Coordinator"],
        ["Rig"] = ["Simulation"],
        ["Analysis"] = ["Simulation"],
        ["Cli"] = ["Rig", "Analysis"],
        ["Benchmarks"] = ["Cli"],
    };

    private static readonly string[] ImpureTypes =
    [
        "System.Console",
        "System.Environment.Get",
        "System.TimeProvider",
        "System.Random",
        "System.Guid.NewGuid",
        "System.DateTime.get_Now",
        "System.DateTime.get_UtcNow",
        "System.DateTimeOffset.get_",
        "System.Diagnostics.Stopwatch",
        "System.Diagnostics.Process",
        "System.IO.File",
        "System.IO.Directory",
        "System.Net.",
        "System.Threading.Thread",
        "System.Threading.Tasks.",
        "System.Threading.Timer",
        "System.Linq.Parallel",
    ];

    [Fact]
    public void Each_project_uses_only_what_the_architecture_allows()
    {
        string[] projects =
        [
            .. ((string[])["src", "hil", "tools"]).SelectMany(folder =>
                Directory.EnumerateFiles(Repository.PathTo(folder), "*.csproj", SearchOption.AllDirectories)
            ),
        ];
        Assert.NotEmpty(projects);
        foreach (string project in projects)
        {
            IEnumerable<string> used = XDocument
                .Load(project)
                .Descendants("ProjectReference")
                .Select(reference => ShortName(reference.Attribute("Include")!.Value));
            Assert.All(used, name => Assert.Contains(name, Reach(ShortName(project))));
        }
    }

    [Theory]
    [InlineData("Core")]
    [InlineData("Control")]
    [InlineData("Planning")]
    public void Computing_projects_touch_no_file_socket_clock_thread_or_chance(string project) =>
        Assert.Empty(ImpureMembersOf($"TankEdge.{project}"));

    [Fact]
    public void The_purity_check_finds_the_files_in_a_project_that_has_them() =>
        Assert.Contains("System.IO.File.Exists", ImpureMembersOf("TankEdge.Storage"));

    private static string ShortName(string project) => Path.GetFileNameWithoutExtension(project)["TankEdge.".Length..];

    private static IEnumerable<string> Reach(string project) =>
        MayUse[project].Concat(MayUse[project].SelectMany(Reach));

    private static List<string> ImpureMembersOf(string assembly)
    {
        using PEReader image = new(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll")));
        MetadataReader metadata = image.GetMetadataReader();
        return
        [
            .. from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
            where member.Parent.Kind == HandleKind.TypeReference
            let type = metadata.GetTypeReference((TypeReferenceHandle)member.Parent)
            let name = $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}.{metadata.GetString(member.Name)}"
            where ImpureTypes.Any(impure => name.StartsWith(impure, StringComparison.Ordinal))
            select name,
        ];
    }
}
