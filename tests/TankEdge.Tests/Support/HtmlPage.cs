using System.Xml.Linq;

namespace TankEdge.Tests.Support;

/// <summary>A page that is also well-formed XML. The strict parser fails on any markup that was not escaped.</summary>
internal sealed class HtmlPage(string html)
{
    private readonly XDocument document = XDocument.Parse(html, LoadOptions.PreserveWhitespace);

    public static HtmlPage Read(string path) => new(File.ReadAllText(path));

    public IEnumerable<XElement> All(string tag) => document.Descendants(tag);

    public string[] Texts(string tag) => [.. All(tag).Select(element => element.Value)];

    public string[] OfClass(string name) =>
        [
            .. document
                .Descendants()
                .Where(element => (string?)element.Attribute("class") == name)
                .Select(element => element.Value),
        ];

    /// <summary>The cells of the first row that starts with a name.</summary>
    public string[] Row(string name) =>
        All("tr").Select(row => row.Elements().Select(cell => cell.Value).ToArray()).First(cells => cells[0] == name);

    public XElement[] Figures(string captionStart) =>
        [
            .. All("figure")
                .Where(figure =>
                    figure.Element("figcaption")?.Value.StartsWith(captionStart, StringComparison.Ordinal) == true
                ),
        ];
}
