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
        ["Modbus"] = [],
        ["FieldIo"] = ["Core", "Modbus"],
        ["Link"] = ["Core"],
        ["Storage"] = ["Core"],
        ["Hosting"] = ["Files", "Link", "Modbus"],
        ["Edge.Runtime"] = ["Control", "FieldIo", "Hosting", "Storage"],
        ["Edge"] = ["Edge.Runtime"],
        ["CallOut"] = ["Hosting"],
        ["Coordinator.Node"] = ["Planning", "CallOut", "Storage"],
        ["Coordinator.Console"] = ["Coordinator.Node"],
        ["Coordinator.Runtime"] = ["Coordinator.Console"],
        ["Coordinator"] = ["Coordinator.Runtime"],
        ["Swmm"] = ["Control", "Files"],
        ["Simulation"] = ["Edge.Runtime", "Coordinator.Node", "Swmm"],
        ["Rig"] = ["Simulation", "Coordinator.Runtime"],
        ["Import"] = ["Simulation"],
        ["Calibration"] = ["Simulation"],
        ["Records"] = ["Simulation"],
        ["Analysis"] = ["Simulation", "Records"],
        ["Cli"] = ["Rig", "Import", "Calibration", "Records", "Analysis", "Edge", "Coordinator"],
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

    // By short name.
    private static readonly Dictionary<string, XDocument> Projects = ((string[])["src", "hil", "tools"])
        .SelectMany(folder => Directory.EnumerateDirectories(Repository.PathTo(folder)))
        .SelectMany(folder => Directory.EnumerateFiles(folder, "*.csproj"))
        .ToDictionary(ShortName, XDocument.Load);

    [Fact]
    public void Each_project_uses_only_what_the_architecture_allows()
    {
        Assert.Equal(MayUse.Keys.Order(), Projects.Keys.Order());
        foreach (string project in Projects.Keys)
            Assert.All(UsedBy(project), name => Assert.Contains(name, Reach(project)));
    }

    [Fact]
    public void No_library_references_an_executable()
    {
        Assert.Equal(["Benchmarks", "Cli", "Coordinator", "Edge"], Projects.Keys.Where(IsExecutable).Order());
        foreach (string library in Projects.Keys.Where(project => !IsExecutable(project)))
            Assert.DoesNotContain(UsedBy(library), IsExecutable);
    }

    [Theory]
    [InlineData("Edge", false)]
    [InlineData("Coordinator", true)]
    public void Of_the_services_only_the_coordinator_carries_MailKit(string service, bool carries) =>
        Assert.Equal(
            carries,
            File.ReadAllText(Repository.PathTo($"src/TankEdge.{service}/packages.lock.json"))
                .Contains("MailKit", StringComparison.Ordinal)
        );

    [Fact]
    public void At_most_ten_grants_open_internals_to_another_project() =>
        Assert.InRange(
            Projects
                .Values.Append(XDocument.Load(Repository.PathTo("Directory.Build.props")))
                .Sum(project => project.Descendants("InternalsVisibleTo").Count()),
            1,
            10
        );

    [Theory]
    [InlineData("TankEdge.Edge.Node.EdgeNode, tankedge-edge")]
    [InlineData("TankEdge.Coordinator.Node.CoordinatorNode, tankedge-coordinator")]
    [InlineData("TankEdge.FieldIo.Modbus.RegisterFormat, TankEdge.FieldIo")]
    [InlineData("TankEdge.Analysis.Replays.Replay, TankEdge.Analysis")]
    public void A_forwarded_type_is_found_through_the_assembly_that_released_it(string name) =>
        Assert.NotNull(Type.GetType(name));

    [Theory]
    [InlineData("Core")]
    [InlineData("Control")]
    [InlineData("Process")]
    [InlineData("Planning")]
    public void Computing_projects_touch_no_file_socket_clock_thread_or_random_number(string project) =>
        Assert.Empty(ImpureMembersOf($"TankEdge.{project}"));

    [Fact]
    public void The_purity_check_finds_the_files_in_a_project_that_has_them() =>
        Assert.Contains("System.IO.File.Exists", ImpureMembersOf("TankEdge.Storage"));

    private static string ShortName(string project) => Path.GetFileNameWithoutExtension(project)["TankEdge.".Length..];

    private static bool IsExecutable(string project) =>
        Projects[project].Descendants("OutputType").Any(type => type.Value == "Exe");

    private static IEnumerable<string> UsedBy(string project) =>
        Projects[project].Descendants("ProjectReference").Select(used => ShortName(used.Attribute("Include")!.Value));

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
            let typeName = $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}"
            let name = $"{typeName}.{metadata.GetString(member.Name)}"
            where ImpureTypes.Any(impure => name.StartsWith(impure, StringComparison.Ordinal))
            select name,
        ];
    }
}
