namespace ShardsPS.Core.Reports;

/// <summary>Writes the dependency graph in Graphviz's DOT language.</summary>
internal static class DotWriter
{
    public static string Write(GraphReport report)
    {
        string[] lines =
        [
            "digraph shards {",
            "    rankdir=LR;",
            "    node [shape=box, fontname=Helvetica, fontsize=12];",
            "    edge [color=\"#8c959f\", fontname=Helvetica, fontsize=10];",
            .. DiagramNode.All(report).Select(Node),
            .. NumberedGraph.Edges(report).Select(Edge),
            "}",
        ];
        return string.Join('\n', lines) + "\n";
    }

    private static string Node(DiagramNode node, int number)
    {
        var (fill, stroke, text) = node.Style.Light;
        return $"    n{number} [label=\"{Escape(node.Name)}\\n{Escape(node.Detail)}\", style=\"rounded,filled{(node.IsDashed ? ",dashed" : "")}\", "
            + $"fillcolor=\"{fill}\", color=\"{stroke}\", fontcolor=\"{text}\"{(node.IsThick ? ", penwidth=2" : "")}];";
    }

    private static string Edge(NumberedEdge edge) =>
        $"    n{edge.From} -> n{edge.To} [label=\"{Escape(DiagramNode.Label(edge.Requirement))}\"{(edge.IsDevelopment ? ", style=dashed" : "")}];";

    // Graphviz reads HTML entities even in a plain label.
    private static string Escape(string text) => text.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;");
}
