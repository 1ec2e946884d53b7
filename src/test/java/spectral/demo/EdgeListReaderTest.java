package spectral.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EdgeListReaderTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "source,target,weight\n1,2,0.5\n2,3,4\n",
                "1,2,0.5\n2,3,4",
                "1\t2\t.5\n2\t3\t4e0\n",
                "  1   2 0.5\n  2   3 4\n",
                "1 2 0,5\n2 3 4,0\n",
                "1|2|0.5\n2|3|4\n",
                "sep=;\r\nQuelle;Ziel;Gewicht\r\n1;2;0,5\r\n;;\r\n2;3;4\r\n",
                "source,target,weight\r1,2,\"0,5\"\r2,3,4\r",
                "\n# it's a \"graph\n1,2,0.5\n\n% more\n// and more\n2,3,4\n\n",
                "Friends, as of May\n\nSource,Target,Weight\n1,2,0.5\n2,3,4\n",
                "My fine graph\nperson friend closeness\n1 2 0.5\n2 3 4\n",
                "Friends,,\na,b,score\n1,2,0.5\n2,3,4\n",
                "\"source\", \"target\", \"weight\"\n\"1\", \"2\", \"0.5\"\n 2 , 3 , 4 ,\n",
                ",weight,target,source,year\n0,0.5,2,1,1999\n1,4,3,2,2001\n",
                "Source,Target,Type,Id,Weight\n1,2,Undirected,0,0.5\n2,3,Undirected,1,4\n",
                "1,2,0.5,1082040961\n2,3,4,1082155839\n",
                "a,b,w\n1,2,0.5\n\uFEFFa,b,w\n2,3,4\n"
            })
    void readsOneWeightedGraphHoweverItIsSaved(String text) throws IOException {
        assertThat(edges(text)).containsExactly("1>2 0.5", "2>3 4.0");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1,2\n2,3\n",
                "# Directed graph\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n",
                "user,friend\n1,2\n2,3\n",
                "source,target,time\n1,2,17\n2,3,18\n",
                "# src dst timestamp\n1 2 17\n2 3 18\n",
                "1,2,KNOWS\n2,3,LIKES\n",
                "1 2 {}\n2 3 {}\n",
                "source,target,time,op\n1,2,0,insert\n4,1,0,insert\n2,3,1,insert\n1,4,2,delete\n"
            })
    void readsOneUnweightedGraphHoweverItIsSaved(String text) throws IOException {
        assertThat(edges(text)).containsExactly("1>2 1.0", "2>3 1.0");
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,false",
        "UTF-16LE,true",
        "UTF-16BE,false",
        "UTF-16BE,true",
        "UTF-32LE,true",
        "windows-1252,false"
    })
    void findsTheEncodingInsideAndOutsideGzip(String charset, boolean marked) throws IOException {
        byte[] bytes = ((marked ? "\uFEFF" : "") + "Zoé,Åsa,2\r\nÅsa,Bo,3\r\n").getBytes(Charset.forName(charset));

        assertThat(edges(bytes)).containsExactly("Zoé>Åsa 2.0", "Åsa>Bo 3.0");
        assertThat(edges(gzip(bytes))).containsExactly("Zoé>Åsa 2.0", "Åsa>Bo 3.0");
    }

    @Test
    void keepsQuotedNamesWhole() throws IOException {
        assertThat(edges("from,to\n\"Frost, C\",\"the \"\"Owl\"\"\"\n\"#1\",\"two\nlines\"\n"))
                .containsExactly("Frost, C>the \"Owl\" 1.0", "#1>two\nlines 1.0");
    }

    @Test
    void takesAFirstLineOfNamesForAnEdgeAndSaysSo() throws IOException {
        List<String> notes = new ArrayList<>();

        EdgeList graph = EdgeListReader.read(file("Ann Lee,Bo\nCy,Di\n".getBytes(UTF_8)), notes::add);

        assertThat(graph.names()).containsExactly("Ann Lee", "Bo", "Cy", "Di");
        assertThat(notes).contains("No header was found, so line 1 is an edge.");
    }

    @Test
    void pointsOutNamesThatLookLikeSlips() throws IOException {
        List<String> notes = new ArrayList<>();

        EdgeListReader.read(file("1,2\n2,3\n3,n/a\n".getBytes(UTF_8)), notes::add);
        EdgeListReader.read(file("Ann,Bo\nBo,ann\n".getBytes(UTF_8)), notes::add);

        assertThat(notes)
                .anyMatch(note -> note.contains("'n/a' is not"))
                .anyMatch(note -> note.contains("'Ann' and 'ann'"));
    }

    @Test
    void leavesRepeatsLoopsAndZerosToThePlugin() throws IOException {
        assertThat(edges("a,b,1e-300\nb,a,2\na,a,1\nb,c,0\n"))
                .containsExactly("a>b 1.0E-300", "b>a 2.0", "a>a 1.0", "b>c 0.0");
    }

    @Test
    void learnsTheDecimalMarkFromOtherWeights() throws IOException {
        assertThat(edges("1;2;1.234\n2;3;0,5\n")).startsWith("1>2 1234.0");
        assertThat(edges("1;2;1.234\n2;3;0.5\n")).startsWith("1>2 1.234");
        assertThat(edges("1\t2\t1,234\n2\t3\t0.5\n")).startsWith("1>2 1234.0");
        assertThat(edges("1\t2\t1,234\n2\t3\t0,5\n")).startsWith("1>2 1.234");
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                arguments(" \n", "it is empty"),
                arguments("#a,#b\n", "every line is a comment"),
                arguments("source,weight\n1,2\n", "does not name two nodes"),
                arguments("source,target\n", "a header but no edges"),
                arguments("# note\n\n1,2,1\n2,3,-4\n", "line 4: the weight '-4' is negative"),
                arguments("a,b,heavy\nb,c,1\n", "line 1: the weight 'heavy' is not a number"),
                arguments("1,2,1\n2,3,NaN\n", "line 2: the weight 'NaN' is not a number"),
                arguments("1,2,1\n2,3,5d\n", "line 2: the weight '5d' is not a number"),
                arguments("1,2,1e999\n", "outside the range"),
                arguments("1,2,1e-999\n", "outside the range"),
                arguments("1,2,1\n2,3\n", "line 2: the weight is missing"),
                arguments("1,2\n2,3,5\n3,4,5\n", "line 2: there are 3 cells, not 2"),
                arguments("a,b\nc,d,5\ne,f,5\n", "line 2: there are 3 cells, not 2"),
                arguments("source,target,weight\n1,2,0,5\n", "line 2: there are 4 cells, not 3"),
                arguments("1,2\n2,3\n4\n", "line 3: an edge needs two nodes"),
                arguments("1,2\n\"2,3\n3,4\n", "line 2: a quote is not closed"),
                arguments("1\t2\t1,234\n", "decimal mark or a thousands separator"),
                arguments("1;2;1.234\n", "decimal mark or a thousands separator"),
                arguments("1;2;0.5\n2;3;0,5\n", "line 2: the weight '0,5' has a decimal comma"),
                arguments("1 2 1082040961\n", "could be a time or a weight"),
                arguments("source,target,cost,flow\n1,2,3,4\n", "column 3 (cost) or column 4 (flow)"),
                arguments("ann,#java\n#java,#jvm\n", "line 2: '#java' could start a comment"),
                arguments("source,target,op\n1,2,delete\n", "line 2: it deletes the edge [1, 2]"),
                arguments("source,target,op\n1,2,move\n", "neither insert nor delete"),
                arguments("%%MatrixMarket matrix\n3 3 1\n1 2 5\n", "Matrix Market"),
                arguments("PK\u0003\u0004", "zip archive or a spreadsheet"),
                arguments("\u0001\0\0\u0002", "not a text file"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void namesTheCauseOfAFault(String text, String message) {
        assertThatThrownBy(() -> edges(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("edges.txt")
                .hasMessageContaining(message);
    }

    @Test
    void namesAFileThatCannotBeOpened() throws IOException {
        byte[] cutShort = Arrays.copyOf(gzip("1,2\n2,3\n".getBytes(UTF_8)), 15);

        assertThatThrownBy(() -> edges(cutShort)).hasMessageContaining("damaged or cut short");
        assertThatThrownBy(() -> EdgeListReader.read(folder)).hasMessageContaining("a folder");
        assertThatThrownBy(() -> EdgeListReader.read(folder.resolve("none"))).hasMessageContaining("no such file");
    }

    private List<String> edges(String text) throws IOException {
        return edges(text.getBytes(UTF_8));
    }

    private List<String> edges(byte[] bytes) throws IOException {
        EdgeList graph = EdgeListReader.read(file(bytes));
        return IntStream.range(0, graph.edgeCount())
                .mapToObj(e -> graph.names().get(graph.sources()[e]) + ">"
                        + graph.names().get(graph.targets()[e]) + " " + graph.weights()[e])
                .toList();
    }

    private Path file(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("edges.txt"), bytes);
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }
}
