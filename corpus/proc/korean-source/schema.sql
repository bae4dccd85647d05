CREATE TABLE member (name varchar(20), grade varchar(10));
INSERT INTO member VALUES ('가람', '우수');
