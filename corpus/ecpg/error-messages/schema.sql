CREATE TABLE product (price integer CONSTRAINT price_must_be_positive_for_every_product_that_is_sold CHECK (price > 0));
