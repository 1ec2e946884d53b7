package spectral.spark.job;

import static org.apache.spark.sql.RowFactory.create;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static spectral.spark.LocalSpark.SPARK;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spectral.graph.InputException;

class SparsifyJobTest {
    @TempDir
    Path folder;

    @Test
    void csvWithQuotesAMarkAndWindowsLineEndsBecomesParquet() throws IOException {
        run("\uFEFFWeight;source;target\r\n2.5;\"a;\"\"b\";07\r\n\r\n 1e1 ;07;7\r\n", "--separator", ";");

        assertThat(SPARK.read().parquet(output()).collectAsList())
                .containsExactlyInAnyOrder(create("07", "a;\"b", 2.5), create("07", "7", 10.0));
        assertThatThrownBy(() -> run("source,target\n1,2\n")).hasMessageContaining("already exists");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "source,target,weight/1,2,3/2,3,heavy | 'heavy' is not a number",
                "source,target,weight/1,2,3/2,3,-4 | negative",
                "source,target,weight/1,2,3/2,3,0,5 | 2,3,0,5",
                "source,target,weight/1,2,3/2,3, | no weight",
                "source,target/1,2/3 | Malformed",
                "1,2/2,3 | no column `source`"
            },
            quoteCharacter = '"')
    void aBadFileIsNamedAndLeavesNoOutput(String lines, String words) {
        assertThatThrownBy(() -> run(lines.replace('/', '\n')))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
        assertThat(Path.of(output())).doesNotExist();
    }

    @Test
    void badArgumentsAreNamed() {
        assertThatThrownBy(() -> run("", "--top-k", "10")).hasMessageContainingAll("--top-k", "`topK` in Neo4j");
        assertThatThrownBy(() -> run("", "--epsilon", "half")).hasMessageContaining("--epsilon is 'half'");
        assertThatThrownBy(() -> run("", "--epsilon", "1")).hasMessageContaining("below 1");
        assertThatThrownBy(() -> run("", "--parquet", "x")).hasMessageContaining("just one of");
        assertThatThrownBy(() -> run("", "--replace")).hasMessageContaining("--replace needs --write-type");
        assertThatThrownBy(() -> run("", "--password=secret"))
                .hasMessageContaining("--password is not")
                .hasMessageNotContaining("secret");
        assertThatThrownBy(() -> new Neo4jAddress("bolt://me:secret@127.0.0.1", null))
                .hasMessageNotContaining("secret");
        assertThatThrownBy(() ->
                        SparsifyJob.run(SPARK, new Arguments("--parquet", folder + "/absent", "--output", output())))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("absent");
    }

    private void run(String csv, String... more) throws IOException {
        String file = Files.writeString(folder.resolve("edges.csv"), csv).toString();
        SparsifyJob.run(
                SPARK,
                new Arguments(Stream.concat(Stream.of("--csv", file, "--output", output()), Stream.of(more))
                        .toArray(String[]::new)));
    }

    private String output() {
        return folder.resolve("out").toString();
    }
}
