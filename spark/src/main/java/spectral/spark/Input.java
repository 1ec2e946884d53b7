package spectral.spark;

import static org.apache.spark.sql.functions.lit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import spectral.graph.InputException;

/** The rules for a DataFrame of edges. Names of columns ignore letter case, and other columns are left alone. */
final class Input {
    static final int SOURCE = 0;
    static final int TARGET = 1;
    static final int WEIGHT = 2;
    static final int ID = 3;
    static final int OP = 4;

    private static final List<DataType> INTEGERS =
            List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

    private Input() {}

    /** The columns in the order above, with each id a long or a string. */
    static Dataset<Row> select(Dataset<Row> frame, boolean isLog) {
        if (idType(frame, "source").equals(DataTypes.StringType)
                != idType(frame, "target").equals(DataTypes.StringType)) {
            throw new InputException(
                    "One of `source` and `target` holds strings and the other integers. Cast one to the other's type.");
        }
        List<Column> columns = new ArrayList<>(List.of(id(frame, "source"), id(frame, "target"), weight(frame)));
        if (isLog) {
            require(frame, "op");
            columns.addAll(List.of(
                    id(frame, "id"), frame.col("op").cast(DataTypes.StringType).as("op")));
        }
        return frame.select(columns.toArray(Column[]::new));
    }

    /** 0 for a row that is skipped: a self-loop, or a weight of 0. */
    static double weight(Row row) {
        if (row.isNullAt(SOURCE) || row.isNullAt(TARGET)) {
            throw bad(row, "lacks an end. Fill it in, or filter the row out");
        }
        if (row.get(SOURCE).equals(row.get(TARGET))) {
            return 0;
        }
        if (row.isNullAt(WEIGHT)) {
            throw bad(row, "has no weight. Fill it in, or drop the column to weigh all edges 1");
        }
        double weight = row.getDouble(WEIGHT);
        if (!(weight >= 0 && Double.isFinite(weight))) {
            throw bad(
                    row,
                    "has the weight " + weight
                            + ", but a weight must be finite and not negative. Give 0 to leave the edge out");
        }
        return weight;
    }

    /** 1 for an insert, and −1 for a delete. */
    static int sign(Row row) {
        if (row.isNullAt(ID)) {
            throw bad(row, "has no `id`. Give each relationship one, which its delete repeats");
        }
        String op = row.getString(OP);
        if (!"insert".equalsIgnoreCase(op) && !"delete".equalsIgnoreCase(op)) {
            throw bad(row, "has `op` = " + op + ", but it must be insert or delete");
        }
        return op.equalsIgnoreCase("insert") ? 1 : -1;
    }

    private static InputException bad(Row row, String complaint) {
        return new InputException("The row from " + row.get(SOURCE) + " to " + row.get(TARGET) + " " + complaint + ".");
    }

    private static Column id(Dataset<Row> frame, String name) {
        return frame.col(name).cast(idType(frame, name)).as(name);
    }

    private static DataType idType(Dataset<Row> frame, String name) {
        DataType type = require(frame, name);
        if (!type.equals(DataTypes.StringType) && !INTEGERS.contains(type)) {
            throw new InputException("`" + name + "` is of type " + type.simpleString()
                    + ", but must hold strings or integers. Cast it.");
        }
        return type.equals(DataTypes.StringType) ? type : DataTypes.LongType;
    }

    private static Column weight(Dataset<Row> frame) {
        Optional<DataType> type = find(frame, "weight");
        if (type.isPresent() && !(type.get() instanceof NumericType)) {
            throw new InputException(
                    "`weight` is of type " + type.get().simpleString() + ", but must hold numbers. Cast it to double.");
        }
        return (type.isPresent() ? frame.col("weight") : lit(1))
                .cast(DataTypes.DoubleType)
                .as("weight");
    }

    private static DataType require(Dataset<Row> frame, String name) {
        return find(frame, name)
                .orElseThrow(() -> new InputException("There is no column `" + name + "` among "
                        + List.of(frame.columns()) + ". Add it, or rename one."));
    }

    private static Optional<DataType> find(Dataset<Row> frame, String name) {
        return Stream.of(frame.schema().fields())
                .filter(field -> field.name().equalsIgnoreCase(name))
                .map(StructField::dataType)
                .findFirst();
    }
}
